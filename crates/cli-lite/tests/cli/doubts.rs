//! `--effort`, `log2_chance`, and the notes on answers that may not be what was sent.

use serde_json::json;

use crate::lpdec;

#[test]
fn a_codeword_that_may_be_luck_gets_a_note_unless_a_radius_was_asked() {
    let (code, noise) = ("decode -q 17 -n 8 -k 2 --json", "0 5 11 2 16 7 3 3");
    let nearest = lpdec(code, noise);
    assert!(nearest.stderr.contains("may be luck"), "{nearest:?}");
    assert!((-10.0..=0.0).contains(&nearest.json()[0]["log2_chance"].as_f64().unwrap()));
    let within = lpdec(&format!("{code} --radius 9"), noise);
    assert_eq!(within.json()[0]["log2_chance"], nearest.json()[0]["log2_chance"]);
    let sent = lpdec(code, "7 9 11 13 15 0 2 4");
    // Only the word itself is as good, and there are 17^6 syndromes.
    assert_eq!(sent.json()[0]["log2_chance"], -24.52);
    assert!(!within.stderr.contains("luck") && !sent.stderr.contains("luck"));
    assert!(lpdec(&format!("{code} --radius 1"), noise).json()[0]["log2_chance"].is_null());

    let rows = r#"[{"3":0.9,"4":0.1}, {"5":1}, {"0":0.6,"1":0.4}, [0,0,1,1,0,0,0]]"#;
    let [likeliest, listed] = ["", "--tolerance 0.1"]
        .map(|flags| lpdec(&format!("soft -q 7 -n 4 -k 2 --json --effort 0.1 {flags}"), rows));
    assert!(likeliest.stderr.contains("may be luck") && !listed.stderr.contains("luck"));
    assert!(
        [likeliest, listed].iter().all(|run| run.json()[0]["log2_chance"].as_f64() < Some(0.0))
    );
}

#[test]
fn shares_that_fit_nothing_get_a_note_and_none_is_named() {
    let decode =
        |q: &str, shares: &str| lpdec(&format!("decode -q {q} -k 2 --shares --json"), shares);
    for q in ["1613", "2^127-1"] {
        let run = decode(q, "(1,10) (2,700) (4,99) (6,1025) (9,334)");
        assert!(run.stderr.contains("none is named bad"), "{run:?}");
        let list = run.json()[0]["list"].as_array().unwrap().clone();
        assert!(!list.is_empty() && list.iter().all(|entry| entry["bad_shares"] == json!([])));
    }
    // Within half the distance the bad share is certain, however small the field.
    let small = decode("7", "(1,3) (2,5) (3,1) (4,2)");
    assert_eq!(small.json()[0]["list"][0]["bad_shares"], json!([3]));
    // Past it, three shares on one line are no luck in a large field.
    let large = decode("65537", "(1,3) (2,5) (3,7) (4,9000) (5,20202)");
    assert_eq!(large.json()[0]["list"][0]["bad_shares"], json!([4, 5]));
    assert!(!small.stderr.contains("none is named") && large.stderr.is_empty());
}

#[test]
fn the_effort_that_a_note_names_does_more() {
    let code = "-q 257 -n 256 -k 64";
    let sent = lpdec(&format!("encode {code}"), "1 ".repeat(64));
    let word = lpdec("transmit -q 257 --metric hamming --radius 118 --seed 1", sent.ok());
    let decode = |effort: &str| {
        lpdec(&format!("decode {code} --metric hamming --json --effort {effort}"), word.ok())
    };
    let first = decode("0.0002");
    let (_, advice) = first.stderr.split_once("--effort ").unwrap_or_else(|| panic!("{first:?}"));
    assert!(advice.contains("would search further") && first.json()[0]["complete"] == false);
    assert_eq!(decode(advice.split(' ').next().unwrap()).json()[0]["complete"], true);
    decode("0").fails(2, "the effort is 0.0");
}

#[test]
fn a_simulation_stores_its_effort_as_the_two_limits() {
    let run = "simulate -q 17 -n 16 -k 3 --channel gaussian --sigma 2 --frames 30 --json";
    let row = lpdec(&format!("{run} --effort 0.01"), "").json().remove(0);
    let (work, nodes) = (&row["run"]["max_work"], &row["run"]["max_nodes"]);
    let flags = format!("{run} --decoders auto --max-work {work} --max-nodes {nodes}");
    assert_eq!((nodes, &lpdec(&flags, "").json()[0]), (&json!(3e6), &row));
}
