//! Whether a line of JSON keeps the promises of the release's line.

use serde_json::Value;

/// Keys that must remain, but whose values depend on the method and not on the question.
const FREE: [&str; 6] = ["algorithm", "constraints", "list_bound", "work", "memory", "release"];

/// Claims that may turn from false to true.
const CLAIMS: [&str; 3] = ["complete", "unique", "within_limits"];

/// Lower bounds and reaches, which may be raised, or given where there was none.
const BOUNDS: [&str; 8] = [
    "min_distance_bound",
    "unique_radius",
    "roth_siegel_radius",
    "certified_radius",
    "largest_radius",
    "largest_delta",
    "auto_radius",
    "auto_delta",
];

/// How far two floats may differ, in proportion.
const TOLERANCE: f64 = 1e-9;

/// The first way in which `new` breaks with `old`.
pub(super) fn difference(old: &Value, new: &Value) -> Option<String> {
    match (old, new) {
        (Value::Object(fields), Value::Object(_)) => fields.iter().find_map(|(key, value)| {
            let Some(now) = new.get(key) else { return Some(format!("{key} is missing")) };
            let difference = match key.as_str() {
                key if FREE.contains(&key) || (CLAIMS.contains(&key) && value == false) => None,
                key if BOUNDS.contains(&key) && now.as_f64() > value.as_f64() => None,
                "certified_tolerance"
                    if value.is_null()
                        || now.as_f64().is_some_and(|now| Some(now) < value.as_f64()) =>
                {
                    None
                }
                "error" => smaller_offer(value.as_str()?, now.as_str().unwrap_or_default()),
                // A list that was not proven may improve, and a channel proves only the first entry.
                "list" if old["complete"] == false => None,
                "list" if value[0].get("log_likelihood").is_some() => {
                    difference(&value[0], &now[0])
                }
                _ => difference(value, now),
            };
            difference.map(|difference| format!("{key}: {difference}"))
        }),
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter().zip(new).find_map(|(old, new)| difference(old, new))
        }
        (Value::Array(old), Value::Array(new)) => {
            Some(format!("{} entries became {}", old.len(), new.len()))
        }
        _ if old == new || are_close(old, new) => None,
        _ => Some(format!("{old} became {new}")),
    }
}

/// The radius or the tolerance, by its `name`, of which a `refusal` says that it works.
pub(super) fn offer(name: &str, refusal: &str) -> Option<f64> {
    let mut clauses = refusal.split("; ").filter(|clause| clause.contains(" works"));
    clauses.find_map(|clause| {
        clause.strip_prefix(&format!("the {name} "))?.split(' ').next()?.parse().ok()
    })
}

/// How the refusal `new` offers less than `old`: a smaller radius, or a larger tolerance.
fn smaller_offer(old: &str, new: &str) -> Option<String> {
    [("radius", 1.0), ("tolerance", -1.0)].into_iter().find_map(|(name, sign)| {
        let (old, new) = (offer(name, old)?, offer(name, new));
        new.is_none_or(|new| sign * new < sign * old)
            .then(|| format!("the {name} {old} was offered, and now {new:?}"))
    })
}

/// Only fractions may differ. In a string, the digits before the point are a symbol.
fn are_close(old: &Value, new: &Value) -> bool {
    let parts = |value: &Value| match value {
        Value::String(text) => {
            let (symbol, fraction) = text.split_once('.')?;
            Some((symbol.to_owned(), format!("1.{fraction}").parse::<f64>().ok()?))
        }
        _ => value.as_f64().filter(|_| value.is_f64()).map(|real| (String::new(), real)),
    };
    parts(old).zip(parts(new)).is_some_and(|(old, new)| {
        old.0 == new.0 && (old.1 - new.1).abs() <= TOLERANCE * old.1.abs()
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn growth_is_allowed_and_loss_is_not() {
        let old = json!({"complete": true, "work": 9, "list": [{"message": [1], "distance": 0.5}]});
        let with = |key: &str, value: Value| {
            let mut new = old.clone();
            new[key] = value;
            difference(&old, &new)
        };
        assert_eq!(with("work", json!(0)).or(with("algorithm", json!("gs"))), None);
        assert_eq!(with("list", json!([{"message": [1], "distance": 0.500_000_000_000_1}])), None);
        let bound = |radius: f64| json!({"unique_radius": radius});
        assert!(
            difference(&bound(2.0), &bound(3.0)).is_none()
                && difference(&bound(3.0), &bound(2.0)).is_some()
        );
        for (key, value, cause) in [
            ("complete", json!(false), "complete: true became false"),
            ("list", json!([]), "list: 1 entries became 0"),
            ("list", json!([{"message": [1]}]), "list: distance is missing"),
            ("list", json!([{"message": [2], "distance": 0.5}]), "list: message: 1 became 2"),
            ("list", json!([{"message": [1], "distance": 0.6}]), "list: distance: 0.5 became 0.6"),
        ] {
            assert_eq!(with(key, value).as_deref(), Some(cause));
        }
    }

    #[test]
    fn no_reach_may_fall() {
        let refusal =
            |offer: &str| json!(format!("the radius 9.0 is out of reach: why; {offer} works; so"));
        let offers =
            |name: &str, values: [f64; 3]| values.map(|x| refusal(&format!("the {name} {x}")));
        let rising = [json!(1.0), json!(2.0), json!(3.0)];
        for (key, [worse, same, better], none) in [
            ("certified_radius", rising.clone(), Value::Null),
            ("largest_radius", rising.clone(), Value::Null),
            ("auto_radius", rising, Value::Null),
            ("certified_tolerance", [json!(0.3), json!(0.2), json!(0.1)], Value::Null),
            ("error", offers("radius", [1.0, 2.0, 3.0]), refusal("no radius")),
            ("error", offers("tolerance", [0.3, 0.2, 0.1]), refusal("nothing")),
        ] {
            let is_kept = |old: &Value, new: &Value| {
                difference(&json!({key: old}), &json!({key: new})).is_none()
            };
            assert!(
                is_kept(&same, &same) && is_kept(&same, &better) && is_kept(&none, &same),
                "{key}"
            );
            assert!(!is_kept(&same, &worse) && !is_kept(&same, &none), "{key}");
        }
    }
}
