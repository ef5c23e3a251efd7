//! What is read and written, and what a failure leaves behind.

use crate::PAIRS;
use crate::common::Folder;

#[test]
fn bytecode_runs_without_its_source_and_on_any_data() {
    let folder = Folder::with(&[("m.uzn", PAIRS), ("five.json", r#"{"n": 5}"#)]);
    let expected = folder.output("run m.uzn -D n=5");
    folder.output("compile m.uzn");
    std::fs::remove_file(folder.path("m.uzn")).unwrap();
    assert_eq!(folder.output("check m.uzb"), "");
    assert_eq!(folder.output("run m.uzb five.json"), expected);
    assert!(folder.output("run m.uzb -D n=9").contains("..9: y"));
    assert!(
        folder
            .output("disasm m.uzb")
            .contains("% 4: constraint int_lt(x, y);")
    );
}

#[test]
fn options_stand_anywhere() {
    let folder = Folder::with(&[("m.uzn", PAIRS), ("n.dzn", "n = 3;")]);
    assert_eq!(
        folder.output("-O0 run n.dzn --format fzn m.uzn"),
        folder.output("run m.uzn n.dzn -O0")
    );
}

#[test]
fn a_wrong_call_has_status_2() {
    let folder = Folder::with(&[("m.uzn", PAIRS)]);
    for call in [
        "",
        "fly m.uzn",
        "run",
        "run n.dzn",
        "run m.uzn --format svg",
        "compile m.uzn -D n=1",
        "check m.uzn --emit uzn",
    ] {
        assert_eq!(folder.uzn(call).code, Some(2), "{call}");
    }
}

#[test]
fn every_format_is_written() {
    let folder = Folder::with(&[("m.uzn", PAIRS)]);
    let json: serde_json::Value =
        serde_json::from_str(&folder.output("run m.uzn -D n=4 --format json")).unwrap();
    assert_eq!(json["output"], serde_json::json!(["x", "y"]));
    assert!(
        folder
            .output("run m.uzn -D n=4 --format nanozinc")
            .contains("int_lt(x,y)")
    );
    assert!(
        folder
            .output("--completions bash")
            .contains("--output-mode")
    );
}

#[test]
fn a_failed_run_leaves_the_output_as_it_was() {
    let folder = Folder::with(&[("m.uzn", PAIRS), ("out", "earlier")]);
    assert!(folder.error("run m.uzn -o out").contains("`n`"));
    assert!(
        folder
            .error("run missing.uzn -o out")
            .contains("cannot read `missing.uzn`")
    );
    assert_eq!(folder.read("out"), "earlier");
    assert_eq!(folder.names(), ["m.uzn", "out"]);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_output_as_it_was() {
    let model = "predicate main() = let { array[1..9000] of var bool: x; } in root;";
    let folder = Folder::with(&[("m.uzn", model), ("out", "earlier")]);
    let ran = crate::shell(
        &folder,
        "trap '' XFSZ; ulimit -f 8; exec uzn run m.uzn -o out",
    );
    assert!(ran.err.starts_with("error: cannot write to `out`"));
    assert_eq!(
        (ran.code, folder.read("out").as_str()),
        (Some(1), "earlier")
    );
    assert_eq!(folder.names(), ["m.uzn", "out"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_and_a_closed_pipe_are_errors() {
    let folder = Folder::with(&[("m.uzn", PAIRS)]);
    assert!(
        folder
            .error("run m.uzn -D n=3 -o /dev/full")
            .contains("No space left")
    );
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let ran = folder
        .command("run m.uzn -D n=3")
        .stdout(writer)
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&ran.stderr).starts_with("error: cannot write to standard output")
    );
    assert_eq!(ran.status.code(), Some(1));
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through() {
    let folder = Folder::with(&[("m.uzn", PAIRS), ("real", "earlier")]);
    std::os::unix::fs::symlink("real", folder.path("link")).unwrap();
    folder.output("run m.uzn -D n=3 -o link");
    assert!(folder.path("link").is_symlink() && folder.read("real").contains("solve"));
}

#[test]
fn a_model_reads_the_same_however_it_was_saved() {
    let text = format!("% café\n{}", PAIRS.trim_end().replace("  ", "\t"));
    let folder = Folder::with(&[("m.uzn", PAIRS), ("cr.uzn", &text.replace('\n', "\r"))]);
    let utf16: Vec<u8> = format!("\u{FEFF}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let latin: Vec<u8> = text
        .replace('\n', "\r\n")
        .chars()
        .map(|letter| letter as u8)
        .collect();
    std::fs::write(folder.path("wide.uzn"), utf16).unwrap();
    std::fs::write(folder.path("à la.UZN"), latin).unwrap();
    let expected = folder.output("run m.uzn -D n=3");
    for name in ["cr.uzn", "wide.uzn", "à la.UZN"] {
        let ran = folder.command("run -D n=3").arg(name).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&ran.stdout), expected, "{name}");
    }
}
