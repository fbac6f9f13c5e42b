//! Holds the source to the tables and the import rule of `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use syn::visit::{self, Visit};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const LIBRARY: &str = "src/lib.rs";
const PROGRAM: &str = "src/bin/qbyz/main.rs";

const TERMINAL_CRATES: [&str; 9] = [
    "anstyle",
    "clap",
    "clap_complete",
    "clap_mangen",
    "crossterm",
    "indicatif",
    "ratatui",
    "signal_hook",
    "tui_input",
];

/// A path such as `tui::panes::all`, by its segments.
type Segments = Vec<String>;

/// What one file says about other modules, outside its test code.
#[derive(Default)]
struct Mentions {
    /// The modules that it declares and that have files of their own.
    children: Vec<String>,
    /// Every path of two or more segments, as written.
    paths: Vec<Segments>,
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    attributes.iter().any(|attribute| {
        let condition = attribute.parse_args::<syn::Ident>();
        attribute.path().is_ident("cfg") && condition.is_ok_and(|name| name == "test")
    })
}

impl Mentions {
    fn add_use(&mut self, before: &[String], tree: &syn::UseTree) {
        let with = |name: &syn::Ident| [before, &[name.to_string()]].concat();
        match tree {
            syn::UseTree::Path(step) => self.add_use(&with(&step.ident), &step.tree),
            syn::UseTree::Name(name) => self.paths.push(with(&name.ident)),
            syn::UseTree::Rename(name) => self.paths.push(with(&name.ident)),
            syn::UseTree::Glob(_) => self.paths.push(before.to_vec()),
            syn::UseTree::Group(group) => {
                for item in &group.items {
                    self.add_use(before, item);
                }
            }
        }
    }
}

impl Visit<'_> for Mentions {
    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        // A deprecated module only re-exports items under their former paths.
        let is_deprecated = module
            .attrs
            .iter()
            .any(|each| each.path().is_ident("deprecated"));
        if is_for_tests(&module.attrs) || is_deprecated {
            return;
        }
        if module.content.is_none() {
            self.children.push(module.ident.to_string());
        }
        visit::visit_item_mod(self, module);
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if !is_for_tests(&item.attrs) {
            self.add_use(&[], &item.tree);
        }
    }

    /// `pub(in crate::tui)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            let names = path.segments.iter().map(|step| step.ident.to_string());
            self.paths.push(names.collect());
        }
        visit::visit_path(self, path);
    }
}

/// The files of the library or of the program, by their modules' paths.
struct Crate {
    files: BTreeMap<Segments, Mentions>,
}

impl Crate {
    /// The crate with this root file. Each is parsed once for all the tests.
    fn read(root_file: &str) -> &'static Self {
        static PARSED: LazyLock<[Crate; 2]> =
            LazyLock::new(|| [LIBRARY, PROGRAM].map(Crate::parse));
        &PARSED[usize::from(root_file == PROGRAM)]
    }

    fn parse(root_file: &str) -> Self {
        let mut files = BTreeMap::new();
        let mut unread = vec![Segments::new()];
        while let Some(module) = unread.pop() {
            let text = fs::read_to_string(file_of(&module, root_file)).unwrap();
            let mut mentions = Mentions::default();
            mentions.visit_file(&syn::parse_file(&text).unwrap());
            for child in &mentions.children {
                unread.push([&module[..], std::slice::from_ref(child)].concat());
            }
            files.insert(module, mentions);
        }
        Self { files }
    }

    /// The file that a path in `module` leads to; `None` for another crate or a local name.
    fn resolve(&self, module: &[String], path: &[String]) -> Option<Segments> {
        let mut found = module.to_vec();
        for (place, segment) in path.iter().enumerate() {
            let child = [&found[..], std::slice::from_ref(segment)].concat();
            match segment.as_str() {
                "crate" => found.clear(),
                "super" => found.truncate(found.len() - 1),
                "self" => {}
                _ if self.files.contains_key(&child) => found = child,
                _ if place == 0 => return None,
                _ if found.is_empty() => return self.behind_the_root(segment),
                _ => break,
            }
        }
        Some(found)
    }

    /// Where a name comes from that the root exports, like `crate::Error`.
    fn behind_the_root(&self, name: &String) -> Option<Segments> {
        let mut exports = self.files[&Segments::new()].paths.iter();
        let export = exports.find(|path| path.last() == Some(name))?;
        self.resolve(&[], export)
    }

    /// The other files that a file imports or declares.
    fn imports(&self, module: &Segments) -> BTreeSet<Segments> {
        let mentions = &self.files[module];
        let declared = mentions.children.iter().map(|child| vec![child.clone()]);
        declared
            .chain(mentions.paths.iter().cloned())
            .filter_map(|path| self.resolve(module, &path))
            .filter(|imported| imported != module)
            .collect()
    }

    /// Every file but the root.
    fn modules(&self) -> impl Iterator<Item = &Segments> {
        self.files.keys().filter(|module| !module.is_empty())
    }

    /// A chain of imports that comes back to a file on it, if there is one.
    fn circle(&self) -> Option<Vec<Segments>> {
        let mut chain = vec![Segments::new()];
        let mut cleared = BTreeSet::new();
        while let Some(last) = chain.last() {
            let mut imports = self.imports(last).into_iter();
            match imports.find(|imported| !cleared.contains(imported)) {
                None => cleared.extend(chain.pop()),
                Some(next) => match chain.iter().position(|file| *file == next) {
                    Some(start) => return Some([&chain[start..], &[next]].concat()),
                    None => chain.push(next),
                },
            }
        }
        None
    }
}

fn file_of(module: &[String], root_file: &str) -> PathBuf {
    let root = Path::new(ROOT).join(root_file);
    if module.is_empty() {
        return root;
    }
    let place = root.with_file_name(module.join("/"));
    let own_file = place.with_extension("rs");
    if own_file.exists() {
        own_file
    } else {
        place.join("mod.rs")
    }
}

/// The modules in the table whose heading names this root file, from the top down.
fn documented_rows(root_file: &str) -> Vec<String> {
    let doc = fs::read_to_string(format!("{ROOT}/docs/architecture.md")).unwrap();
    let heading = format!("from `{root_file}`");
    let table = doc.lines().skip_while(|line| !line.contains(&heading));
    let rows = table.skip(2).take_while(|line| line.starts_with('|'));
    rows.map(|row| row.split('`').nth(1).unwrap())
        .map(|name| name.trim_end_matches('/').trim_end_matches(".rs").into())
        .collect()
}

#[test]
fn the_tables_list_every_module() {
    for root_file in [LIBRARY, PROGRAM] {
        let mut declared = Crate::read(root_file).files[&vec![]].children.clone();
        let mut documented = documented_rows(root_file);
        declared.sort();
        documented.sort();
        assert_eq!(documented, declared);
    }
}

#[test]
fn a_module_imports_only_from_rows_above_its_own() {
    for root_file in [LIBRARY, PROGRAM] {
        let source = Crate::read(root_file);
        let rows = documented_rows(root_file);
        let row = |module: &Segments| rows.iter().position(|row| *row == module[0]).unwrap();
        for module in source.modules() {
            for imported in source.imports(module) {
                assert!(
                    !imported.is_empty() && row(&imported) <= row(module),
                    "{} imports {}",
                    module.join("::"),
                    imported.join("::")
                );
            }
        }
    }
}

/// A `mod.rs` counts as importing what it declares, so this covers imports of a parent too.
#[test]
fn no_files_import_each_other_in_a_circle() {
    for root_file in [LIBRARY, PROGRAM] {
        if let Some(circle) = Crate::read(root_file).circle() {
            let names: Vec<String> = circle.iter().map(|module| module.join("::")).collect();
            panic!("{}", names.join(" imports "));
        }
    }
}

#[test]
fn only_the_explorer_and_the_command_line_know_a_terminal() {
    for root_file in [LIBRARY, PROGRAM] {
        let source = Crate::read(root_file);
        for module in source.modules() {
            if module[0] == "tui" || module[0] == "cli" {
                continue;
            }
            for path in &source.files[module].paths {
                assert!(
                    !TERMINAL_CRATES.contains(&path[0].as_str()),
                    "{} uses {}",
                    module.join("::"),
                    path[0]
                );
            }
        }
    }
}

#[test]
fn views_are_known_only_to_their_panes() {
    let program = Crate::read(PROGRAM);
    let is_in_a_pane = |module: &Segments| module.join("::").starts_with("tui::panes::");
    let outside = |module: &&Segments| !module.join("::").starts_with("tui::panes");
    for module in program.modules().filter(outside) {
        let view = program.imports(module).into_iter().find(is_in_a_pane);
        assert_eq!(view, None, "imported by {}", module.join("::"));
    }
}

#[test]
fn the_session_format_names_no_live_type() {
    let program = Crate::read(PROGRAM);
    let format: Segments = ["session", "stored", "v3"].map(String::from).into();
    for path in &program.files[&format].paths {
        assert!(path[0] != "qbyz" && path[0] != "crate", "{path:?}");
    }
    let imports: Vec<String> = program
        .imports(&format)
        .iter()
        .map(|file| file.join("::"))
        .collect();
    assert_eq!(imports, ["session::stored::text"]);
}

/// rustfmt leaves long comments and strings alone, and gives up on a statement that holds one.
#[test]
fn no_line_is_longer_than_100_columns() {
    let mut unread = Vec::from(["src", "tests", "benches", "examples"].map(PathBuf::from));
    while let Some(path) = unread.pop() {
        let path = Path::new(ROOT).join(path);
        if path.is_dir() {
            unread.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            let too_long = text.lines().find(|line| line.chars().count() > 100);
            assert_eq!(too_long, None, "in {}", path.display());
        }
    }
}
