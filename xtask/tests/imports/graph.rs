//! Which file of a crate imports from which. Unit tests and hidden re-exports do not count.

use std::collections::BTreeMap;

use proc_macro2::{TokenStream, TokenTree};
use syn::{Attribute, UseTree, visit, visit::Visit};

type Path = Vec<String>;

/// For each file and each that it imports from, both by their modules, one of the items imported.
pub type Imports = BTreeMap<(Path, Path), String>;

/// `read` gives a file by its path in `src/`.
pub fn imports(read: &dyn Fn(&str) -> Option<String>) -> Imports {
    let mut all = Crate { read, module: vec![], files: BTreeMap::new(), aliases: BTreeMap::new(), mentions: vec![] };
    all.read_file(&["lib.rs"]);
    let edges = all.mentions.iter().filter_map(|(module, path)| {
        let item = all.resolve(module, path)?;
        let to = (0..=item.len()).rev().find_map(|length| all.files.get(&item[..length]))?;
        let from = &all.files[module];
        (!from.is_empty() && !to.is_empty() && from != to).then(|| ((from.clone(), to.clone()), item.join("::")))
    });
    edges.collect()
}

struct Crate<'a> {
    read: &'a dyn Fn(&str) -> Option<String>,
    /// The one being read.
    module: Path,
    /// For each module, the module whose file it is written in.
    files: BTreeMap<Path, Path>,
    /// For each name that a `use` brings in, from the root, the path as it is written there.
    aliases: BTreeMap<Path, Path>,
    /// Each path that is written, with its module.
    mentions: Vec<(Path, Path)>,
}

impl Crate<'_> {
    fn read_file(&mut self, names: &[&str]) {
        let text = names.iter().find_map(|name| (self.read)(name)).unwrap_or_else(|| panic!("no file {names:?}"));
        self.files.insert(self.module.clone(), self.module.clone());
        self.visit_file(&syn::parse_file(&text).unwrap());
    }

    /// Where `path`, written in `module`, is defined. Nothing if it is local or of another crate.
    fn resolve(&self, module: &[String], path: &[String]) -> Option<Path> {
        let mut place = module.to_vec();
        for (index, name) in path.iter().enumerate() {
            let next = [&place[..], std::slice::from_ref(name)].concat();
            place = match (name.as_str(), self.aliases.get(&next)) {
                ("crate", _) => vec![],
                ("super", _) => place.split_last()?.1.to_vec(),
                ("self", _) => place,
                _ if self.files.contains_key(&next) => next,
                (_, Some(alias)) if alias[0] != *name => self.resolve(&place, alias)?,
                _ if index == 0 => return None,
                _ => next,
            };
        }
        Some(place)
    }

    fn read_use(&mut self, mut path: Path, tree: &UseTree, counts: bool) {
        let (name, alias) = match tree {
            UseTree::Path(it) => return self.read_use([path, vec![it.ident.to_string()]].concat(), &it.tree, counts),
            UseTree::Group(it) => return it.items.iter().for_each(|tree| self.read_use(path.clone(), tree, counts)),
            UseTree::Name(it) => (it.ident.to_string(), None),
            UseTree::Rename(it) => (it.ident.to_string(), Some(it.rename.to_string())),
            UseTree::Glob(_) => ("*".to_owned(), None),
        };
        path.extend((name != "self").then_some(name));
        let alias = alias.unwrap_or_else(|| path[path.len() - 1].clone());
        if alias != "*" {
            self.aliases.insert([self.module.clone(), vec![alias]].concat(), path.clone());
        }
        self.mentions.extend(counts.then(|| (self.module.clone(), path)));
    }

    /// Finds the paths in a macro's arguments, whose syntax is its own.
    fn read_tokens(&mut self, tokens: TokenStream) {
        let (mut path, mut colons) = (vec![], 0);
        for token in tokens {
            match token {
                TokenTree::Ident(name) if colons == 2 => path.push(name.to_string()),
                TokenTree::Ident(name) => path = vec![name.to_string()],
                TokenTree::Punct(mark) if mark.as_char() == ':' => {
                    colons += 1;
                    continue;
                }
                TokenTree::Group(group) => self.read_tokens(group.stream()),
                _ => path.clear(),
            }
            self.mention(path.clone());
            colons = 0;
        }
    }

    /// A lone name is local, or has come by a `use`.
    fn mention(&mut self, path: Path) {
        self.mentions.extend((path.len() > 1).then(|| (self.module.clone(), path)));
    }
}

impl Visit<'_> for Crate<'_> {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if has(&item.attrs, "cfg", "test") {
            return;
        }
        let (file, mentions) = (self.files[&self.module].clone(), self.mentions.len());
        self.module.push(item.ident.to_string());
        if item.content.is_some() {
            self.files.insert(self.module.clone(), file);
            visit::visit_item_mod(self, item);
        } else {
            let name = self.module.join("/");
            self.read_file(&[&format!("{name}.rs"), &format!("{name}/mod.rs")]);
        }
        if item.content.is_some() && has(&item.attrs, "doc", "hidden") {
            self.mentions.truncate(mentions);
        }
        self.module.pop();
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.read_use(vec![], &item.tree, !has(&item.attrs, "doc", "hidden"));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mention(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        self.read_tokens(tokens.clone());
    }
}

fn has(attributes: &[Attribute], name: &str, argument: &str) -> bool {
    let mut lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(|list| list.path.is_ident(name) && list.tokens.to_string() == argument)
}
