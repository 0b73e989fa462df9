//! `cargo xtask cycles`: fails if the files of a crate import one another in a circle.
//!
//! A file imports another if one of its paths leads, through any re-exports, to something that the
//! other defines. So a parent imports the children that it re-exports, and `mod child;` alone
//! imports nothing. Code under `#[cfg(test)]` and links in the documentation do not count.

mod modules;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use self::modules::Modules;

/// For each file, the files that it imports, each with one path that leads there.
type Imports = BTreeMap<PathBuf, BTreeMap<PathBuf, String>>;

/// Checks the crates of the `workspace` whose folders have these `names`, or all if there are none.
pub(crate) fn check(workspace: &Path, names: &[String]) -> Result<()> {
    let mut folders = vec![workspace.join("benches"), workspace.join("xtask")];
    for entry in fs::read_dir(workspace.join("crates"))? {
        folders.push(entry?.path());
    }
    for name in names {
        ensure!(folders.iter().any(|folder| folder.ends_with(name)), "there is no crate {name}");
    }
    folders.retain(|folder| names.is_empty() || names.iter().any(|name| folder.ends_with(name)));
    folders.sort();
    let roots = folders.iter().flat_map(|at| [at.join("src/lib.rs"), at.join("src/main.rs")]);
    let (mut files, mut found) = (0, 0);
    for root in roots.filter(|root| root.exists()) {
        let imports = Modules::load(&root, &|file| fs::read_to_string(file).ok())?.imports();
        files += imports.len();
        for cycle in cycles(&imports) {
            found += 1;
            println!("cycle:");
            for (from, to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                println!(
                    "  {} uses {}",
                    from.strip_prefix(workspace)?.display(),
                    imports[*from][*to]
                );
            }
        }
    }
    ensure!(found == 0, "import cycles: {found}");
    println!("no import cycle among {files} files");
    Ok(())
}

/// A shortest cycle through each file that lies on one.
fn cycles(imports: &Imports) -> BTreeSet<Vec<&Path>> {
    imports.keys().filter_map(|file| shortest_cycle(imports, file)).collect()
}

/// A breadth-first search from `start` back to itself. The cycle begins with its least file.
fn shortest_cycle<'a>(imports: &'a Imports, start: &'a Path) -> Option<Vec<&'a Path>> {
    let (mut routes, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(mut route) = routes.pop_front() {
        for next in imports[*route.last()?].keys() {
            if next == start {
                let least = (0..route.len()).min_by_key(|&index| route[index])?;
                route.rotate_left(least);
                return Some(route);
            }
            if seen.insert(next) {
                routes.push_back([&route[..], &[next]].concat());
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The cycles of a crate whose root is the first of the `files`.
    fn cycles_of(files: &[(&str, &str)]) -> Vec<String> {
        let read = |path: &Path| {
            files.iter().find(|(name, _)| path == Path::new(name)).map(|file| file.1.to_owned())
        };
        let imports = Modules::load(Path::new(files[0].0), &read).unwrap().imports();
        let names = |cycle: Vec<&Path>| {
            cycle.iter().map(|file| file.to_str().unwrap()).collect::<Vec<_>>().join(" ")
        };
        cycles(&imports).into_iter().map(names).collect()
    }

    /// The cycles of a crate in which `a` imports `b`, whose text is given.
    fn with_b(text: &str) -> Vec<String> {
        let root = ("lib.rs", "mod a; mod b; pub use a::A as Public; pub use a::*;");
        cycles_of(&[root, ("a.rs", "use crate::b::B; pub struct A(B);"), ("b/mod.rs", text)])
    }

    #[test]
    fn each_way_to_name_an_item_closes_a_cycle() {
        for text in [
            "use crate::a::A;",
            "use crate::{Public as Renamed};",
            "use crate::A;",
            "use super::a::{self};",
            "use crate::a::*;",
            "fn f() { use crate::a; }",
            "fn f(_: super::Public) {}",
            "fn f() { crate::a::A::new(); }",
            "fn f() { println!(\"{}\", (crate::Public::MAX)); }",
            "macro_rules! m { () => { $crate::a::A } }",
            "#[error(\"{}\", crate::a::A)] struct E;",
            "mod inline { use super::super::a::A; }",
            "#[cfg(not(test))] use crate::a::A;",
        ] {
            assert_eq!(with_b(&format!("pub struct B; {text}")), ["a.rs b/mod.rs"], "{text}");
        }
    }

    #[test]
    fn tests_links_and_visibility_do_not_count() {
        for text in [
            "#[cfg(test)] mod tests { use crate::a::A; }",
            "#[cfg(all(test, unix))] mod elsewhere;",
            "/// [`crate::a::A`]\nfn f() {}",
            "pub(in crate::b) fn f(_: other::a::A) {}",
        ] {
            assert_eq!(with_b(&format!("pub struct B; {text}")), [""; 0], "{text}");
        }
    }

    #[test]
    fn a_parent_imports_what_it_re_exports_or_calls() {
        let child = ("p/c.rs", "use super::P; pub fn f(_: P) {}");
        let with = |parent| cycles_of(&[("lib.rs", "mod p;"), ("p.rs", parent), child]);
        assert_eq!(with("mod c; struct P;"), [""; 0]);
        assert_eq!(with("mod c; struct P; pub use c::f;"), ["p/c.rs p.rs"]);
        assert_eq!(with("mod c; struct P; fn g() { c::f(P) }"), ["p/c.rs p.rs"]);
    }
}
