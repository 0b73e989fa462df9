use serde_json::json;

use crate::lpdec;

#[test]
fn points_and_twists_in_each_form() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("points.csv");
    std::fs::write(&path, "point\r\n0\r\n3\r\n-2\r\n").unwrap();
    for (flags, codeword) in [
        ("-n 3".to_owned(), "3 5 0\n"),
        ("-n 3 --points roots".to_owned(), "3 5 2\n"),
        ("--points -7,3,5 --twists 2,1,6".to_owned(), "2 0 3\n"),
        (format!("--points @{} --twists [2,1,-1]", path.display()), "2 0 3\n"),
        ("--points -1:1".to_owned(), "6 1 3\n"),
        ("--points 0x9:0xb -n 3".to_owned(), "5 0 2\n"),
        ("-n 3 --twists points".to_owned(), "3 3 0\n"),
        ("-n 3 --twists roth-siegel".to_owned(), "5 2 0\n"),
    ] {
        assert_eq!(lpdec(&format!("encode -q 7 -k 2 {flags}"), "1 2").ok(), codeword, "{flags}");
    }
}

#[test]
fn json_symbols_are_strings_from_two_to_the_53() {
    let minus_one =
        |q: &str| lpdec(&format!("encode -q {q} -n 1 -k 1 --json"), "-1").json().remove(0);
    assert_eq!(minus_one("7"), json!({"word": 1, "message": [6], "codeword": [6]}));
    for (q, symbol) in [
        ("babybear", json!(2013265920)),
        ("KoalaBear", json!(2130706432)),
        ("mersenne31", json!(2147483646)),
        ("9007199254740881", json!(9007199254740880_u64)),
        ("9007199254740997", json!("9007199254740996")),
        ("goldilocks", json!("18446744069414584320")),
        (
            "bn254",
            json!("21888242871839275222246405745257275088548364400416034343698204186575808495616"),
        ),
        (
            "bls12-381",
            json!("52435875175126190479447740508185965837690552500527637822603658699938581184512"),
        ),
    ] {
        assert_eq!(minus_one(q)["codeword"][0], symbol);
    }
}

#[test]
fn each_bad_code_is_named() {
    for (flags, cause) in [
        ("-q 15 -n 3 -k 2", "15 is not prime"),
        ("-q 2^607-1 -n 3 -k 2", "576"),
        ("-q 7 --points 1,2,8 -k 2", "points 1 and 3 are both 1"),
        ("-q 7 -n 3 -k 2 --twists 1,0,1", "twist 2 is zero"),
        ("-q 7 -n 3 -k 2 --twists 1,1", "expected n = 3 twists, found 2"),
        ("-q 7 -n 3 -k 2 --twists point", "unknown --twists 'point'"),
        ("-q 7 -n 7 -k 2 --twists points", "point 7 is zero"),
        ("-q 7 -n 3 -k 4", "k = 4"),
        ("-q 7 -n 3 -k 0", "k = 0"),
        ("-q 7 -n 8 -k 2", "n = 8 exceeds q = 7"),
        ("-q goldilocks -n 1000000000000 -k 2", "1 to 1048576"),
        ("-q 7 -k 2", "--length"),
        ("-q 7 -k 2 --points 3:1", "runs upward"),
        ("-q 7 -k 2 --points 1:5:2", "FROM:TO"),
        ("-q 7 -k 2 --points 1:8", "n = 8 exceeds q = 7"),
        ("-q goldilocks -k 2 --points 0:1048576", "at most 1048576 points"),
        ("-q 7 -k 2 --points roots", "-n is required"),
        ("-q 7 -n 4 -k 2 --points roots", "n must divide q − 1"),
        ("-q 7 -n 4 -k 2 --points 1,2,3", "lists 3 points"),
        ("-q 7 -k 2 --points 1,2.5,3", "--points, line 1, column 3: '2.5' is not an integer"),
    ] {
        lpdec(&format!("encode {flags}"), "1 2").fails(2, cause);
    }
    lpdec("encode -q 7 -k 2 --points @absent.txt", "").fails(1, "cannot read absent.txt");
    lpdec("encode -q 7 -n 3 -k 2 absent.txt", "").fails(1, "cannot read absent.txt");
}
