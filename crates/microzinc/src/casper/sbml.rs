//! Reads the species and reactions of an SBML file as a Petri net.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

const PREDECESSORS: usize = 0;
const SUCCESSORS: usize = 1;

/// The networks that have been read, by the names of their files.
#[derive(Default)]
pub struct Networks(FxHashMap<String, Network>);

/// The places and the transitions, in the order of the file, each with its predecessors and its
/// successors.
#[derive(Default)]
struct Network {
    places: Vec<[Vec<i64>; 2]>,
    transitions: Vec<[Vec<i64>; 2]>,
}

impl Networks {
    /// What `sbml(file, path)` gives.
    pub fn look_up(&mut self, file: &str, path: &[i64]) -> Result<Vec<i64>, String> {
        if !self.0.contains_key(file) {
            let bytes = std::fs::read(file).map_err(|error| error.to_string());
            let network = bytes.and_then(|bytes| read(&microzinc_diagnostics::decode(bytes)));
            let network = network.map_err(|error| format!("cannot read `{file}`: {error}"))?;
            self.0.insert(file.to_owned(), network);
        }
        let Network {
            places,
            transitions,
        } = &self.0[file];
        let nodes = |side: i64| [places, transitions].get(side as usize).copied();
        let answer = match *path {
            [side] => nodes(side).map(|nodes| vec![nodes.len() as i64]),
            [side, node, way] => {
                nodes(side).and_then(|nodes| nodes.get(node as usize)?.get(way as usize).cloned())
            }
            _ => None,
        };
        answer.ok_or_else(|| "the network has no such part".to_owned())
    }
}

/// A modifier is both taken and given back. Whether a reaction is reversible is not read.
fn read(text: &str) -> Result<Network, String> {
    let (mut reader, mut network) = (Reader::from_str(text), Network::default());
    let (mut species, mut ways) = (FxHashMap::default(), &[][..]);
    let mut is_sbml = false;
    loop {
        let tag = match reader.read_event().map_err(|error| error.to_string())? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::End(tag) if tag.local_name().as_ref() == b"sbml" && is_sbml => {
                return Ok(network);
            }
            Event::Eof => return Err("it is not a whole SBML document".to_owned()),
            _ => continue,
        };
        match tag.local_name().as_ref() {
            b"sbml" => is_sbml = true,
            b"species" => {
                let id = attribute(&tag, "id").or_else(|_| attribute(&tag, "name"))?;
                species.insert(id, network.places.len());
                network.places.push(Default::default());
            }
            b"reaction" => network.transitions.push(Default::default()),
            b"listOfReactants" => ways = &[PREDECESSORS],
            b"listOfProducts" => ways = &[SUCCESSORS],
            b"listOfModifiers" => ways = &[PREDECESSORS, SUCCESSORS],
            b"speciesReference" | b"modifierSpeciesReference" => {
                let id = attribute(&tag, "species")?;
                let place = species
                    .get(&id)
                    .ok_or_else(|| format!("it has no species `{id}`"))?;
                ways.iter().for_each(|&way| network.connect(*place, way));
            }
            _ => {}
        }
    }
}

impl Network {
    /// Makes a place a predecessor or a successor of the last transition.
    fn connect(&mut self, place: usize, way: usize) {
        let transition = self.transitions.len() as i64 - 1;
        if let Some(last) = self.transitions.last_mut()
            && !last[way].contains(&(place as i64))
        {
            last[way].push(place as i64);
            self.places[place][1 - way].push(transition);
        }
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<String, String> {
    let found = tag
        .try_get_attribute(name)
        .map_err(|error| error.to_string())?;
    let found = found.ok_or_else(|| format!("an element lacks its `{name}`"))?;
    Ok(String::from_utf8_lossy(&found.value).into_owned())
}
