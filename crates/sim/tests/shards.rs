//! Simulations without the command: shards add up, files resume, and stored rows are checked.

use std::io::Cursor;

use lpdec_gs::Channel;
use lpdec_gs::frontend::{Points, Recipe, Settings, Twists};
use lpdec_sim::{Error, Experiment, Report, Results, Row, Shard, Simulation, Stop};

/// Two decoders under little noise and under much, over the field of `q` elements.
fn experiment(q: &str, shard: Shard) -> Experiment {
    let recipe = Recipe {
        length: 8,
        dimension: 2,
        points: Points::Default,
        twists: Twists::Points,
        systematic: false,
    };
    Experiment {
        code: recipe.build(&q.parse().unwrap()).unwrap(),
        channels: [0.5, 6.0].map(|width| Channel::new(2.0, width).unwrap()).to_vec(),
        decoders: ["posterior", "hard"].map(|name| name.parse().unwrap()).to_vec(),
        settings: Settings { max_work: Some(2e3), ..Settings::default() },
        frames: 31,
        errors: Some(5),
        seed: 3,
        shard,
        out: None,
    }
}

/// The report once the first `rows` rows are finished.
fn simulate(experiment: Experiment, rows: usize) -> Report {
    let mut simulation = Simulation::new(experiment).unwrap();
    for index in 0..rows {
        simulation.finish(index, &mut |_, done| assert!(done > 0.0 && done <= 1.0)).unwrap();
    }
    simulation.report().clone()
}

fn stored(report: &Report) -> String {
    (0..).map_while(|index| Some(report.line(index)? + "\n")).collect()
}

fn merge(files: &[String]) -> Result<Report, Error> {
    let mut results = Results::default();
    for file in files {
        assert_eq!(results.read("file", Cursor::new(file.clone()))?, 4);
    }
    results.merge()
}

#[test]
fn shards_add_up_to_the_undivided_run() {
    for q in ["17", "2^127-1"] {
        let whole: Vec<Row> = simulate(experiment(q, Shard::WHOLE), 4).rows().collect();
        assert_eq!((whole[0].frames, whole[0].frame_errors, whole[0].stop), (31, 0, Stop::Frames));
        assert_eq!((whole[3].frame_errors, whole[3].stop), (5, Stop::Errors));
        let shards = ["3/3", "1/3", "2/3"]
            .map(|shard| stored(&simulate(experiment(q, shard.parse().unwrap()), 4)));
        let merged = merge(&shards).unwrap();
        assert_eq!((merged.rows().collect::<Vec<_>>(), merged.notes()), (whole, &[][..]));

        let partial = merge(&shards[..2]).unwrap();
        assert!(partial.rows().all(|row| row.stop == Stop::Incomplete));
        assert!(partial.notes()[0].starts_with("missing shards: 2 of 3"));
    }
}

#[test]
fn a_run_resumes_from_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rows.json");
    let kept = || Experiment { out: Some(path.clone()), ..experiment("17", Shard::WHOLE) };
    assert_eq!(simulate(kept(), 1).notes(), [""; 0]);
    let (resumed, whole) =
        (simulate(kept(), 4), stored(&simulate(experiment("17", Shard::WHOLE), 4)));
    assert!(resumed.notes()[0].ends_with("with 31 frames done"));
    let refusal = Simulation::new(Experiment { seed: 4, ..kept() }).unwrap_err();
    assert!(refusal.to_string().contains("it has seed = 3, not 4"), "{refusal}");
    assert_eq!([stored(&resumed), std::fs::read_to_string(&path).unwrap()], [whole.clone(), whole]);
}

#[test]
fn stored_rows_are_checked_and_releases_are_named() {
    let [first, second] =
        ["1/2", "2/2"].map(|shard| stored(&simulate(experiment("17", shard.parse().unwrap()), 4)));
    let changed = |from: &str, to: &str| merge(&[first.clone(), second.replace(from, to)]);
    for (from, to, cause) in [
        (r#""frame_errors":0"#, r#""frame_errors":99"#, "its counts do not fit"),
        ("[0.5,6.0]", "[0.5,-6.0]", "the row is damaged"),
        (r#""seed""#, r#""later":1,"seed""#, "unknown field"),
    ] {
        let error = changed(from, to).unwrap_err();
        assert!(
            matches!(&error, Error::Invalid { reason, .. } if reason.contains(cause)),
            "{error}"
        );
    }
    assert!(
        changed(r#""release":""#, r#""release":"9"#).unwrap().notes()[0].contains("mix releases")
    );
    assert!(merge(&[]).is_err());
}
