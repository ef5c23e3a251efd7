<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
  <model id="enzyme">
    <listOfCompartments><compartment id="cell"/></listOfCompartments>
    <listOfSpecies>
      <species id="enzyme" compartment="cell"/>
      <species id="substrate" compartment="cell"/>
      <species id="complex" compartment="cell"/>
      <species id="product" compartment="cell"/>
    </listOfSpecies>
    <listOfReactions>
      <reaction id="bind" reversible="false">
        <listOfReactants><speciesReference species="enzyme"/><speciesReference species="substrate"/></listOfReactants>
        <listOfProducts><speciesReference species="complex"/></listOfProducts>
      </reaction>
      <reaction id="release" reversible="false">
        <listOfReactants><speciesReference species="complex"/></listOfReactants>
        <listOfProducts><speciesReference species="enzyme"/><speciesReference species="substrate"/></listOfProducts>
      </reaction>
      <reaction id="convert" reversible="false">
        <listOfReactants><speciesReference species="complex"/></listOfReactants>
        <listOfProducts><speciesReference species="enzyme"/><speciesReference species="product"/></listOfProducts>
      </reaction>
    </listOfReactions>
  </model>
</sbml>
