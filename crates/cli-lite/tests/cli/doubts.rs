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

#[test]
fn a_barcode_word_in_the_default_metric_gets_a_note() {
    let (code, word) = ("decode -q 929 -n 9 -k 5 --generator 3", "17 850 3 88 902 477 881 486 274");
    let run = lpdec(code, word);
    assert!(run.ok().contains("17 846 7 83 894"));
    assert!(
        run.stderr.contains("differs in only 1 of the 9 symbols; if only the number"),
        "{run:?}"
    );
    assert!(lpdec(&format!("{code} --radius 5"), word).stderr.contains("try --metric hamming"));
    assert!(!lpdec(&format!("{code} --metric euclidean"), word).stderr.contains("hamming"));
    let bytes = lpdec("encode -q 113 -n 9 -k 3", "200 150 7");
    assert!(bytes.stderr.contains("2 of the first 3 values exceed q"), "{bytes:?}");
}

#[test]
fn a_likelihood_that_would_underflow_keeps_its_value() {
    let run = lpdec("soft -q 7 -n 2 -k 1 --json", r#"[{"3":1e-400},{"3":0.4,"5":0.6}]"#);
    let answer = &run.json()[0];
    assert_eq!((&answer["complete"], &answer["list"][0]["message"]), (&json!(true), &json!([3])));
    let zeros = lpdec("soft -q 3 -n 3 -k 1", "[[0,0,0],[0,1,0],[0,2,1]]");
    assert!(zeros.stderr.contains("taken for an erasure"), "{zeros:?}");
}

#[test]
fn the_twists_that_a_note_recommends_have_no_short_codewords_where_the_points_have() {
    let zeros = "0 ".repeat(30);
    let decode = |twists: &str| {
        lpdec(&format!("decode -q 31 -n 30 -k 15 --radius 5.5 --json {twists}"), &zeros)
    };
    assert!(decode("").stderr.contains("--twists random is unlikely to hold it"));
    let length = |twists| decode(twists).json()[0]["list"].as_array().unwrap().len();
    assert_eq!((length("--twists points"), length("--twists random")), (3, 1));
}

#[test]
fn a_plan_first_says_whether_auto_reaches_the_radius() {
    let plan = |radius| {
        lpdec(
            &format!("plan -q 2^61-1 -n 24 -k 8 --twists random --radius {radius} --effort 0.05"),
            "",
        )
    };
    let (near, far) = (plan(4e4), plan(1e18));
    assert!(
        near.ok().starts_with("auto_within_limits   true")
            && near.ok().contains("\nwithin_limits        false")
    );
    assert!(far.ok().starts_with("auto_within_limits   false"), "{far:?}");
}

#[test]
fn a_simulation_obeys_a_small_limit_on_nodes() {
    let run = "simulate -q 61 -n 60 -k 8 --twists random:3 --channel gaussian --sigma 0.9 --frames 60 --json";
    let row = |nodes| {
        lpdec(&format!("{run} --decoders syndrome --max-nodes {nodes}"), "").json().remove(0)
    };
    let (few, more) = (row("1"), row("1e5"));
    assert!(few["frame_errors"].as_u64() > more["frame_errors"].as_u64(), "{few} {more}");
    assert_eq!(few["run"]["twists"], "random:3");
}
