//! What is read and written, and what a failure leaves behind.

use serde_json::{Value, json};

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
fn data_names_the_variables_and_functions_of_a_model() {
    let model = "int: n; int: m; ann: how; var m..n: x; function int: twice(int: k) = 2 * k;
        solve :: how satisfy;";
    let folder = Folder::with(&[
        ("m.mzn", model),
        ("a.dzn", "how = int_search([x], input_order, indomain_max)"),
        ("b.json", r#"{"m": 2}"#),
    ]);
    let flat = folder.output("run m.mzn a.dzn b.json -D n=twice(m)");
    assert!(flat.contains("var 2..4: x"), "{flat}");
    assert!(
        flat.contains("int_search([x],input_order,indomain_max"),
        "{flat}"
    );
    let error = folder.error("run m.mzn a.dzn b.json -D n=thrice(m)");
    assert!(error.contains("`thrice`\n --> -D:1:3"), "{error}");
    folder.output("compile m.mzn");
    let error = folder.error("run m.uzb a.dzn b.json -D n=4");
    assert!(error.contains("data cannot use `x`"), "{error}");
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
fn a_data_file_may_have_any_name() {
    let folder = Folder::with(&[("m.uzn", PAIRS), ("n.txt", "n = 3;")]);
    assert_eq!(
        folder.output("run m.uzn -d n.txt"),
        folder.output("run m.uzn -D n=3")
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
        "run m.uzn -D n=3 -o ./m.uzn",
    ] {
        assert_eq!(folder.uzn(call).code, Some(2), "{call}");
    }
}

#[test]
fn every_format_is_written() {
    let folder = Folder::with(&[("m.uzn", PAIRS)]);
    let json: Value =
        serde_json::from_str(&folder.output("run m.uzn -D n=4 --format json")).unwrap();
    assert_eq!(json["output"], json!(["x", "y"]));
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
fn json_leaves_a_lone_bound_to_a_constraint() {
    let model = "var int: x; var float: y; constraint x >= 3 /\\ x != 5 /\\ y <= 1.5;";
    let text = Folder::with(&[("m.mzn", model)]).output("run m.mzn --format json");
    let flat: Value = serde_json::from_str(&text).unwrap();
    assert_eq!(
        flat["variables"],
        json!({"x": {"type": "int"}, "y": {"type": "float"}})
    );
    let constraints = json!([
        {"id": "int_le", "args": [3, "x"]},
        {"id": "int_ne", "args": ["x", 5]},
        {"id": "float_le", "args": ["y", 1.5]},
    ]);
    assert_eq!(flat["constraints"], constraints);
}

#[test]
fn quotes_line_breaks_and_markup_stay_text() {
    let model = r#"annotation note(string: text);
        var 1..3: x :: note("\"<b>\n\\");
        predicate '<b>&'(var int: y) = y * y > 2;
        constraint '<b>&'(x);"#;
    let folder = Folder::with(&[("m.mzn", model)]);
    assert!(
        folder
            .output("run m.mzn")
            .contains(r#"::note("\"<b>\n\\")"#)
    );
    let flat: Value = serde_json::from_str(&folder.output("run m.mzn --format json")).unwrap();
    assert_eq!(
        flat["variables"]["x"]["ann"][0]["args"],
        json!([{"string": "\"<b>\n\\"}])
    );
    let flames = folder.output("profile m.mzn --format svg --weight instructions");
    assert!(flames.contains("&lt;b&gt;&amp;") && !flames.contains("<b>"));
}

/// Writes more over the file `out` than the shell allows, after a command that sets the shell up.
#[cfg(unix)]
fn outgrow_the_file_limit(setup: &str) -> (Folder, crate::Ran) {
    let model = "predicate main() = let { array[1..9000] of var bool: x; } in root;";
    let folder = Folder::with(&[("m.uzn", model), ("out", "earlier")]);
    let line = format!("{setup}; ulimit -f 8; exec uzn run m.uzn -o out");
    let ran = crate::shell(&folder, &line);
    (folder, ran)
}

#[cfg(unix)]
#[test]
fn a_kill_in_mid_write_leaves_the_output_as_it_was() {
    let (folder, ran) = outgrow_the_file_limit("ulimit -c 0");
    assert_eq!((ran.code, folder.read("out").as_str()), (None, "earlier"));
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
    let (folder, ran) = outgrow_the_file_limit("trap '' XFSZ");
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

#[test]
fn every_language_and_its_data_may_be_saved_as_utf_16() {
    let casper = "% é\nlet x := _ in\nsolve({constraints: 1 <= x <= parameter('n')})";
    let files = [
        ("m.mzn", "% é\nint: n;\nvar 1..n: x;"),
        ("m.csp", casper),
        ("n.dzn", "% é\nn = 3;"),
        ("n.json", "{\n\"n\": 3\n}"),
    ];
    let folder = Folder::with(&files);
    for (name, text) in files {
        let text = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        std::fs::write(folder.path(&format!("É{}", name.to_uppercase())), bytes).unwrap();
    }
    for (clean, saved) in [
        ("run m.mzn n.json", "run ÉM.MZN ÉN.JSON"),
        ("run m.csp n.dzn", "run ÉM.CSP ÉN.DZN"),
    ] {
        assert_eq!(folder.output(saved), folder.output(clean));
    }
}
