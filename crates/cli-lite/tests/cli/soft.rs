//! `soft --log`, `soft --sets`, and `decode --sigmas`.

use serde_json::{Value, json};

use crate::lpdec;

fn column(answer: &Value, key: &str) -> Value {
    answer["list"].as_array().unwrap().iter().map(|entry| entry[key].clone()).collect()
}

#[test]
fn a_bad_row_gets_its_error_and_the_rest_of_the_batch_is_decoded() {
    let word = |row: &str| format!("[[0.1,0.8,0.1], {row}, [0.2,0.5,0.3]]\n");
    let run = lpdec(
        "soft -q 3 -n 3 -k 1 --json",
        ["[nan,1,0]", "[1,-1,0]", "[1,1]", "[1,1,1]"].map(word).concat(),
    );
    let answers = run.json();
    for (answer, cause) in
        answers.iter().zip(["'nan' is not a number", "'-1' is negative", "found 2 values"])
    {
        assert!(answer["error"].as_str().unwrap().contains(cause), "{answer}");
    }
    assert_eq!((run.code, &answers[3]["list"][0]["message"]), (Some(2), &json!([1])));
}

#[test]
fn logarithms_give_what_their_likelihoods_do_under_each_algorithm() {
    let rows =
        r#"[{"3":-0.1,"4":-2.3}, {"5":0,"6":-inf}, {"0":-0.5,"1":-0.9}, {"2":-1000,"3":-1000}]"#;
    for algorithm in ["auto", "gs", "lattice", "information-sets", "exhaustive"] {
        let run = lpdec(&format!("soft -q 7 -n 4 -k 2 --log --json --algorithm {algorithm}"), rows);
        let best = &run.json()[0]["list"][0];
        assert!(run.json()[0]["complete"] == true && best["message"] == json!([1, 2]), "{run:?}");
        assert!((best["log_likelihood"].as_f64().unwrap() + 1000.6).abs() < 1e-9);
    }
}

#[test]
fn a_whole_code_is_not_printed() {
    let row = |i: usize| {
        format!("{:?}", Vec::from_iter((0..11).map(|x| 1 + (x * x + 3 * i * x + i) % 13)))
    };
    let rows = format!("[{}]", Vec::from_iter((0..6).map(row)).join(","));
    for algorithm in ["auto", "exhaustive", "gs"] {
        let answer = lpdec(
            &format!("soft -q 11 -n 6 -k 3 --json --effort 0.05 --algorithm {algorithm}"),
            &rows,
        )
        .json()
        .remove(0);
        assert!((1..=17).contains(&answer["list"].as_array().unwrap().len()), "{answer}");
    }
}

#[test]
fn sets_in_each_form_with_misses_or_the_fewest() {
    let decode =
        |flags: &str, sets: &str| lpdec(&format!("soft -q 101 -n 5 -k 2 --sets {flags}"), sets);
    for sets in [
        "[[3, 50], [5, 8], [7, 77], [0], []]",
        "[{50, 3}, {5, 8, 8}, {7, 77}, {0}, {}]",
        "3 50\n5 8\n7 77\n0\n?",
    ] {
        let answer = decode("--json", sets).json().remove(0);
        assert_eq!(
            (column(&answer, "message"), column(&answer, "misses")),
            (json!([[1, 2]]), json!([1])),
            "{sets}"
        );
        assert!(answer["complete"] == true && answer["redundancy"] == 2);
        assert_eq!(
            decode("--misses 0", sets).ok(),
            "word 1: no codeword with at most 0 misses, list complete\n"
        );
        // Each pair of candidates gives a line, and three of the 18 pairs give the same one.
        assert_eq!(
            decode("--misses 2 --json", sets).json()[0]["list"].as_array().unwrap().len(),
            16
        );
    }
    decode("", "[{3: 1}, [5], [7], [0], []]").fails(2, "a set is a plain list");
    decode("--algorithm lattice", "").fails(2, "no soft input but likelihoods");
    decode("--misses 5 --algorithm information-sets", "[[3], [5], [7], [0], [1]]")
        .fails(3, "3 misses works");
}

#[test]
fn sigmas_come_as_one_row_or_as_one_for_each_word() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sigmas.csv");
    let decode = |sigmas: &str, words: &str| {
        std::fs::write(&path, sigmas).unwrap();
        lpdec(
            &format!(
                "decode -q 101 -n 3 -k 1 --channel gaussian --json --sigmas {}",
                path.display()
            ),
            words,
        )
    };
    let best = |run: crate::Run| -> Value {
        run.json().iter().map(|answer| answer["list"][0]["message"][0].clone()).collect()
    };
    let words = "10 20 30\n10 20 ?\n";
    assert_eq!(best(decode("0.1,5,5", words)), json!([10, 10]));
    assert_eq!(best(decode("s1,s2,s3\n5,5,0.1\n5,0.1,nan", words)), json!([30, 20]));
    decode("1,1,1\n1,1,1", "1 1 1").fails(2, "has more rows than there are words");
    decode("1,1,1\n1,1,1", &"1 1 1\n".repeat(5)).fails(2, "has fewer rows");
    decode("1,1,?", words).fails(2, "word 1: coordinate 3: sigma is NaN");
    let run = decode("1.5,0,1\n1,1,1", words);
    run.fails(2, "line 1, column 5: '0' is no standard deviation");
    assert_eq!(best(run), json!([null, 15]));
}
