//! Keeps the manual's table of instructions true.

use microzinc_bytecode::OPCODES;

#[test]
fn the_manual_lists_every_instruction() {
    let row = |(number, opcode): (usize, &microzinc_bytecode::Opcode)| {
        format!(
            "| {number} | `{}` | {} | {} |\n",
            opcode.name,
            opcode.operands.join(", "),
            opcode.meaning
        )
    };
    let table: String = OPCODES.iter().enumerate().map(row).collect();
    let manual = include_str!("../../docs/bytecode.md");
    assert!(
        manual.contains(&table),
        "docs/bytecode.md should have this table:\n{table}"
    );
}
