//! The public items of the libraries, from rustdoc's JSON.
//!
//! Each item gives one or more *facts*: its public path, with its signature, a trait that it has, or
//! the members that a user may match in full. Every fact of a release must still hold, be the item defined
//! there or re-exported from another of the libraries. The check
//! is strict, so it also reports a signature that has only become more general. It does not see a
//! new bound on the implementation of a trait.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::{Map, Value, json};

use crate::shell::{cargo, run};

/// The folders of `crates/` that promise no Rust interface.
const UNSTABLE_CRATES: [&str; 3] = ["cli-lite", "input", "python"];

/// Traits that the compiler implements, and that stable Rust cannot name.
const UNSTABLE_TRAITS: [&str; 3] = ["Freeze", "UnsafeUnpin", "StructuralPartialEq"];

/// The facts of the libraries of `workspace`, which are documented in `target`.
pub(super) fn facts(workspace: &Path, target: &Path) -> Result<BTreeSet<String>> {
    let mut names = Vec::new();
    for folder in fs::read_dir(workspace.join("crates"))? {
        names.push(folder?.file_name().to_string_lossy().into_owned());
    }
    names.retain(|name| !UNSTABLE_CRATES.contains(&name.as_str()));
    // All workspaces write the same files, which cargo might take for fresh.
    if target.join("doc").exists() {
        fs::remove_dir_all(target.join("doc"))?;
    }
    let packages = || names.iter().map(|name| format!("--package=lpdec-{name}"));
    run(cargo("clean --quiet")
        .current_dir(workspace)
        .env("CARGO_TARGET_DIR", target)
        .args(packages()))?;
    let mut command = cargo("doc --quiet --no-deps --lib");
    command.current_dir(workspace).env("CARGO_TARGET_DIR", target).env("RUSTC_BOOTSTRAP", "1");
    command.env("RUSTDOCFLAGS", "-Z unstable-options --output-format json");
    run(command.args(packages()))?;
    let read = |name: &String| -> Result<Value> {
        let file = target.join(format!("doc/lpdec_{name}.json"));
        Ok(fs::read_to_string(&file)
            .with_context(|| format!("cannot read {}", file.display()))?
            .parse()?)
    };
    let libraries = names.iter().map(read).collect::<Result<Vec<_>>>()?;
    let facts = facts_of(&libraries);
    ensure!(
        facts.len() > 500,
        "only {} facts were found; has rustdoc's format changed?",
        facts.len()
    );
    Ok(facts)
}

fn facts_of(libraries: &[Value]) -> BTreeSet<String> {
    let mut walk = Walk { libraries, facts: BTreeSet::new() };
    for library in libraries {
        walk.item(library, &library["root"], "", None);
    }
    walk.facts
}

struct Walk<'a> {
    libraries: &'a [Value],
    facts: BTreeSet<String>,
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

impl<'a> Walk<'a> {
    /// Adds the item of `library` with this `id`, as a member of `parent`, perhaps under an `alias`.
    fn item(&mut self, library: &'a Value, id: &Value, parent: &str, alias: Option<&str>) {
        let item = &library["index"][id.to_string()];
        let Some((kind, inner)) = item["inner"].as_object().and_then(|inner| inner.iter().next())
        else {
            if let Some((library, id)) = self.home(library, id) {
                self.item(library, &id, parent, alias);
            }
            return;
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
                let (library, id) =
                    self.home(library, &inner["id"]).unwrap_or((library, inner["id"].clone()));
                let module = &library["index"][id.to_string()]["inner"]["module"];
                return list(&module["items"])
                    .iter()
                    .for_each(|id| self.item(library, id, parent, None));
            }
            "use" => {
                let name = inner["name"].as_str();
                self.facts.insert(format!("{parent}::{} is exported", name.unwrap_or_default()));
                return self.item(library, &inner["id"], parent, name);
            }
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
        self.facts.insert(format!("{path} is exported"));
        let is_open = item["attrs"].to_string().contains("non_exhaustive")
            || shape["plain"]["has_stripped_fields"] == true
            || members().any(Value::is_null);
        if matches!(kind.as_str(), "struct" | "enum" | "variant") && !is_open {
            self.facts.insert(format!("{path} has exactly {} members", members().count()));
        }
        members().chain(list(&inner["impls"])).for_each(|id| self.item(library, id, &path, None));
    }

    /// The library that defines what `library` knows by this `id`, and its identifier there.
    fn home(&self, library: &Value, id: &Value) -> Option<(&'a Value, Value)> {
        let summary = &library["paths"][id.to_string()];
        self.libraries.iter().find_map(|home| {
            let (id, _) = home["paths"].as_object()?.iter().find(|(_, own)| {
                own["crate_id"] == 0
                    && own["path"] == summary["path"]
                    && own["kind"] == summary["kind"]
            })?;
            let id: Value = id.parse().ok()?;
            home["index"].get(id.to_string()).is_some().then_some((home, id))
        })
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

#[cfg(test)]
mod tests {
    use super::*;

    /// A library whose one `item` has the identifier 1, and is defined in the crate `home`.
    fn library(name: &str, item: Value, home: &str) -> Value {
        let root = json!({"name": name, "inner": {"module": {"items": [if name == home { 1 } else { 2 }]}}});
        let summary =
            json!({"crate_id": u8::from(name != home), "path": [home, "MOST"], "kind": "constant"});
        let id = if name == home { "1" } else { "2" };
        json!({"root": 0, "index": {"0": root, id: item}, "paths": {"1": summary}})
    }

    #[test]
    fn an_item_may_move_if_it_is_exported_unchanged() {
        let constant = |kind: &str| json!({"name": "MOST", "inner": {"constant": {"type": kind}}});
        let export = json!({"inner": {"use": {"name": "MOST", "id": 1}}});
        let old = facts_of(&[library("grs", constant("u64"), "grs")]);
        let moved = |kind: &str| {
            facts_of(&[
                library("grs", export.clone(), "lattice"),
                library("lattice", constant(kind), "lattice"),
            ])
        };
        assert!(old.is_subset(&moved("u64")) && !old.is_subset(&moved("u32")));
        assert!(!old.is_subset(&facts_of(&[library("lattice", constant("u64"), "lattice")])));
    }
}
