//! The modules of one crate, and where each of their paths leads.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Ident, Item, ItemMod, UseTree};

/// A chain of re-exports that is longer than this runs in a circle.
const MAX_RE_EXPORTS: usize = 8;

/// The text of a file, if there is one.
type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The segments of a path.
type Segments = Vec<String>;

#[derive(Default)]
struct Module {
    file: PathBuf,
    parent: Option<usize>,
    children: BTreeMap<String, usize>,
    defined: BTreeSet<String>,
    /// Each name that a `use` brings in, or `*`, and its path.
    uses: Vec<(String, Segments)>,
    /// The paths outside any `use`.
    paths: BTreeSet<Segments>,
}

/// What a path names: a module, or an item that a module defines.
#[derive(Clone, Copy)]
enum Target {
    Module(usize),
    ItemOf(usize),
}

/// The modules of a crate. The first is its root.
pub(super) struct Modules(Vec<Module>);

impl Modules {
    pub(super) fn load(root: &Path, read: Read<'_>) -> Result<Self> {
        let mut modules = Self(Vec::new());
        modules.add_file(&[root.into()], root.parent().unwrap_or(root), None, read)?;
        Ok(modules)
    }

    /// Adds the module in the first of the `files` that exists. Its children lie in `folder`.
    fn add_file(
        &mut self,
        files: &[PathBuf],
        folder: &Path,
        parent: Option<usize>,
        read: Read<'_>,
    ) -> Result<usize> {
        let found = files.iter().find_map(|file| Some((file, read(file)?)));
        let (file, text) = found.with_context(|| format!("cannot read {}", files[0].display()))?;
        let syntax =
            syn::parse_file(&text).with_context(|| format!("cannot parse {}", file.display()))?;
        self.add(&syntax.items, file, folder, parent, read)
    }

    fn add(
        &mut self,
        items: &[Item],
        file: &Path,
        folder: &Path,
        parent: Option<usize>,
        read: Read<'_>,
    ) -> Result<usize> {
        let index = self.0.len();
        self.0.push(Module { file: file.into(), parent, ..Module::default() });
        for item in items {
            let (attributes, name) = heading(item);
            if attributes.iter().any(is_for_tests) {
                continue;
            }
            let Item::Mod(ItemMod { ident, content, .. }) = item else {
                self.0[index].defined.extend(name.map(Ident::to_string));
                self.0[index].visit_item(item);
                continue;
            };
            let inner = folder.join(ident.to_string());
            let child = match content {
                Some((_, items)) => self.add(items, file, &inner, Some(index), read)?,
                None => {
                    let files = [inner.with_extension("rs"), inner.join("mod.rs")];
                    self.add_file(&files, &inner, Some(index), read)?
                }
            };
            self.0[index].children.insert(ident.to_string(), child);
        }
        Ok(index)
    }

    /// For each file, the other files that it imports, each with one path that leads there.
    pub(super) fn imports(&self) -> BTreeMap<PathBuf, BTreeMap<PathBuf, String>> {
        let mut imports = BTreeMap::<_, BTreeMap<_, _>>::new();
        for (index, module) in self.0.iter().enumerate() {
            let edges = imports.entry(module.file.clone()).or_default();
            for path in module.uses.iter().map(|(_, path)| path).chain(&module.paths) {
                for Target::Module(at) | Target::ItemOf(at) in self.resolve(index, path, 0) {
                    if self.0[at].file != module.file {
                        edges.entry(self.0[at].file.clone()).or_insert_with(|| path.join("::"));
                    }
                }
            }
        }
        imports
    }

    /// What `path` names in the module `from`; nothing, if it leaves the crate. A function and a
    /// module can share a name, so there may be several.
    fn resolve(&self, from: usize, path: &[String], depth: usize) -> Vec<Target> {
        let Some((name, rest)) = path.split_first() else { return vec![Target::Module(from)] };
        let targets = self.look_up(from, name, depth);
        let module = targets.iter().find_map(|target| match *target {
            Target::Module(index) if !rest.is_empty() => Some(index),
            _ => None,
        });
        module.map_or(targets, |module| self.resolve(module, rest, depth))
    }

    fn look_up(&self, within: usize, name: &str, depth: usize) -> Vec<Target> {
        let module = &self.0[within];
        match name {
            "crate" => return vec![Target::Module(0)],
            "self" => return vec![Target::Module(within)],
            "super" => return module.parent.map(Target::Module).into_iter().collect(),
            _ => {}
        }
        let mut targets = Vec::from_iter(module.children.get(name).copied().map(Target::Module));
        targets.extend(module.defined.contains(name).then_some(Target::ItemOf(within)));
        if depth == MAX_RE_EXPORTS {
            return targets;
        }
        // A path that starts with the name itself does not go through its own `use`.
        let uses = || {
            module.uses.iter().filter(|(_, path)| path.first().is_some_and(|first| first != name))
        };
        for (_, path) in uses().filter(|(alias, _)| alias == name) {
            targets.extend(self.resolve(within, path, depth + 1));
        }
        if targets.is_empty() {
            for (_, path) in uses().filter(|(alias, _)| alias == "*") {
                targets.extend(self.resolve(
                    within,
                    &[path, &[name.into()][..]].concat(),
                    depth + 1,
                ));
            }
        }
        targets
    }
}

/// The attributes of an item, and the name that it defines.
fn heading(item: &Item) -> (&[Attribute], Option<&Ident>) {
    match item {
        Item::Const(item) => (&item.attrs, Some(&item.ident)),
        Item::Enum(item) => (&item.attrs, Some(&item.ident)),
        Item::Fn(item) => (&item.attrs, Some(&item.sig.ident)),
        Item::Impl(item) => (&item.attrs, None),
        Item::Macro(item) => (&item.attrs, item.ident.as_ref()),
        Item::Mod(item) => (&item.attrs, None),
        Item::Static(item) => (&item.attrs, Some(&item.ident)),
        Item::Struct(item) => (&item.attrs, Some(&item.ident)),
        Item::Trait(item) => (&item.attrs, Some(&item.ident)),
        Item::Type(item) => (&item.attrs, Some(&item.ident)),
        Item::Union(item) => (&item.attrs, Some(&item.ident)),
        Item::Use(item) => (&item.attrs, None),
        _ => (&[], None),
    }
}

fn is_for_tests(attribute: &Attribute) -> bool {
    let list = attribute.meta.require_list().ok().filter(|list| list.path.is_ident("cfg"));
    let condition = list.map(|list| list.tokens.to_string().replace(' ', "")).unwrap_or_default();
    condition == "test" || condition == "doctest" || condition.starts_with("all(test,")
}

impl Module {
    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        let joined = |name: &Ident| [prefix, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(path) => self.add_use(&joined(&path.ident), &path.tree),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.add_use(prefix, tree)),
            UseTree::Glob(_) => self.uses.push(("*".into(), prefix.into())),
            UseTree::Name(name) if name.ident == "self" => {
                self.uses.extend(prefix.last().map(|last| (last.clone(), prefix.into())));
            }
            UseTree::Name(name) => self.uses.push((name.ident.to_string(), joined(&name.ident))),
            UseTree::Rename(name) => self.uses.push((name.rename.to_string(), joined(&name.ident))),
        }
    }

    /// A single name needs no entry, as the `use` that brought it in has one.
    fn add_path(&mut self, path: Segments) {
        self.paths.extend((path.len() > 1).then_some(path));
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_use(&[], &item.tree);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        self.add_path(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    /// The inside of a macro or an attribute is not parsed, so any `a::b` in it counts as a path.
    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        let (mut path, mut colons) = (Vec::new(), 0);
        for token in tokens.clone() {
            if matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':') {
                colons += 1;
                continue;
            }
            if std::mem::take(&mut colons) != 2 || !matches!(token, TokenTree::Ident(_)) {
                self.add_path(std::mem::take(&mut path));
            }
            match token {
                TokenTree::Ident(name) => path.push(name.to_string()),
                TokenTree::Group(group) => self.visit_token_stream(&group.stream()),
                _ => {}
            }
        }
        self.add_path(path);
    }
}
