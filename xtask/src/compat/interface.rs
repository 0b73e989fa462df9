//! The public items of the libraries, from rustdoc's JSON.
//!
//! Each item gives one or more *facts*: its public path, with its signature, a trait that it has, or
//! the members that a user may match in full. Every fact of the release must still hold. The check
//! is strict, so it also reports a signature that has only become more general. It does not see a
//! new bound on the implementation of a trait.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value, json};

use crate::shell::{cargo, run};

const LIBRARIES: [&str; 4] = ["field", "grs", "weights", "gs"];

/// Traits that the compiler implements, and that stable Rust cannot name.
const UNSTABLE_TRAITS: [&str; 3] = ["Freeze", "UnsafeUnpin", "StructuralPartialEq"];

/// The facts of the workspace `release` that `current` has lost. Both are built in `target`.
pub(super) fn compare(release: &Path, current: &Path, target: &Path) -> Result<Vec<String>> {
    let (old, new) = (facts(release, target)?, facts(current, target)?);
    ensure!(old.len() > 500, "only {} facts were found; has rustdoc's format changed?", old.len());
    println!("compared {} facts of the interface, which now has {}", old.len(), new.len());
    Ok(old.difference(&new).cloned().collect())
}

fn facts(workspace: &Path, target: &Path) -> Result<BTreeSet<String>> {
    // Both workspaces write the same files, which cargo might take for fresh.
    if target.join("doc").exists() {
        fs::remove_dir_all(target.join("doc"))?;
    }
    let mut command = cargo("doc --quiet --no-deps --lib");
    command.current_dir(workspace).env("CARGO_TARGET_DIR", target).env("RUSTC_BOOTSTRAP", "1");
    command.env("RUSTDOCFLAGS", "-Z unstable-options --output-format json");
    run(command.args(LIBRARIES.map(|name| format!("--package=lpdec-{name}"))))?;
    let read = |name: &str| -> Result<Value> {
        let file = target.join(format!("doc/lpdec_{name}.json"));
        Ok(fs::read_to_string(&file)
            .with_context(|| format!("cannot read {}", file.display()))?
            .parse()?)
    };
    let libraries = LIBRARIES.into_iter().map(read).collect::<Result<Vec<_>>>()?;
    let mut walk = Walk { libraries: &libraries, facts: BTreeSet::new() };
    for library in &libraries {
        walk.item(library, &library["root"], "", None);
    }
    Ok(walk.facts)
}

struct Walk<'a> {
    libraries: &'a [Value],
    facts: BTreeSet<String>,
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl Walk<'_> {
    /// Adds the item of `library` with this `id`, as a member of `parent`, perhaps under an `alias`.
    fn item(&mut self, library: &Value, id: &Value, parent: &str, alias: Option<&str>) {
        let item = &library["index"][id.to_string()];
        let Some((kind, inner)) = item["inner"].as_object().and_then(|inner| inner.iter().next())
        else {
            return self.foreign(&library["paths"][id.to_string()], parent, alias);
        };
        let path = format!("{parent}::{}", alias.or(item["name"].as_str()).unwrap_or_default());
        let shape = &inner["kind"];
        let members = [
            &inner["items"],
            &inner["variants"],
            &shape["plain"]["fields"],
            &shape["struct"]["fields"],
            &shape["tuple"],
        ];
        let members = || members.into_iter().flat_map(list);
        let signature = match kind.as_str() {
            "use" if inner["is_glob"] == true => {
                let module = &library["index"][inner["id"].to_string()]["inner"]["module"];
                return list(&module["items"])
                    .iter()
                    .for_each(|id| self.item(library, id, parent, None));
            }
            "use" => return self.item(library, &inner["id"], parent, inner["name"].as_str()),
            "impl" if inner["trait"].is_null() => {
                let owner = format!("{parent}{}", plain(&json!([inner["generics"], inner["for"]])));
                return members().for_each(|id| self.item(library, id, &owner, None));
            }
            "impl" => return self.implementation(inner, parent),
            "function" => {
                let inputs: Vec<&Value> =
                    list(&inner["sig"]["inputs"]).iter().map(|input| &input[1]).collect();
                if inner["header"]["is_const"] == true {
                    self.facts.insert(format!("{path} is const"));
                }
                json!([
                    inner["generics"],
                    inputs,
                    inner["sig"]["output"],
                    inner["header"]["is_unsafe"]
                ])
            }
            "struct_field" | "assoc_type" | "type_alias" => inner.clone(),
            _ => json!([inner["generics"], inner["type"], inner["bounds"]]),
        };
        self.facts.insert(format!("{path}: {kind} {}", plain(&signature)));
        let is_open = item["attrs"].to_string().contains("non_exhaustive")
            || shape["plain"]["has_stripped_fields"] == true
            || members().any(Value::is_null);
        if matches!(kind.as_str(), "struct" | "enum" | "variant") && !is_open {
            self.facts.insert(format!("{path} has exactly {} members", members().count()));
        }
        members().chain(list(&inner["impls"])).for_each(|id| self.item(library, id, &path, None));
    }

    /// Adds a re-export from another crate, in full if that is one of the libraries.
    fn foreign(&mut self, summary: &Value, parent: &str, alias: Option<&str>) {
        let Some(name) = alias else { return };
        self.facts.insert(format!("{parent}::{name} is exported"));
        for library in self.libraries {
            let mut paths = library["paths"].as_object().into_iter().flatten();
            let found = paths.find(|(_, own)| {
                own["crate_id"] == 0
                    && own["path"] == summary["path"]
                    && own["kind"] == summary["kind"]
            });
            if let Some(id) = found.and_then(|(id, _)| id.parse().ok()) {
                self.item(library, &id, parent, alias);
            }
        }
    }

    fn implementation(&mut self, inner: &Value, owner: &str) {
        let name = plain(&inner["trait"])["path"].as_str().unwrap_or_default().to_owned();
        if inner["blanket_impl"].is_null()
            && inner["is_negative"] == false
            && !UNSTABLE_TRAITS.contains(&name.as_str())
        {
            // The bounds are left out: those of a derived or automatic trait follow the private fields.
            let details = plain(&json!([inner["trait"]["args"], inner["for"]]));
            self.facts.insert(format!("{owner} implements {name} {details}"));
        }
    }
}

/// `value` without what changes when an item moves: identifiers, and the modules in a path. What is
/// empty or false is left out too, for brevity.
fn plain(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(plain).collect(),
        Value::Object(fields) => {
            let field = |(key, value): (&String, &Value)| {
                let value = match (key.as_str(), value.as_str()) {
                    ("id", _) => return None,
                    ("path", Some(path)) => path.rsplit("::").next().into(),
                    _ => plain(value),
                };
                let is_void = [json!(null), json!(false), json!([]), json!({})].contains(&value);
                (!is_void).then(|| (key.clone(), value))
            };
            fields.iter().filter_map(field).collect::<Map<_, _>>().into()
        }
        _ => value.clone(),
    }
}
