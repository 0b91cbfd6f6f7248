//! Rules that the header keeps, for its readers and for Fortran.

use crate::api::Api;
use std::collections::HashSet;

/// The longest name that Fortran allows.
const MAX_NAME: usize = 63;

fn case_clashes<'a>(names: impl Iterator<Item = &'a String>) -> impl Iterator<Item = &'a String> {
    let mut seen = HashSet::new();
    names.filter(move |name| !seen.insert(name.to_lowercase()))
}

pub fn problems(api: &Api) -> Vec<String> {
    let mut problems = Vec::new();
    for name in case_clashes(api.items.iter().map(|item| &item.name)) {
        problems.push(format!(
            "{name} equals another name in Fortran, which ignores case"
        ));
    }
    for item in &api.items {
        let mut report = |problem: &str| problems.push(format!("{}: {problem}", item.name));
        let doc = item.doc.join(" ");
        if doc.is_empty() {
            report("no doc comment");
        }
        if !doc.is_ascii() || !item.text.is_ascii() {
            report("the doc comment is not plain ASCII");
        }
        if item.name.len() > MAX_NAME {
            report("the name is too long for Fortran");
        }
        for name in case_clashes(item.variables().iter().map(|variable| &variable.name)) {
            report(&format!(
                "`{name}` equals another name in Fortran, which ignores case"
            ));
        }
        let words: HashSet<_> = doc
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .collect();
        for parameter in item
            .signature()
            .iter()
            .flat_map(|signature| &signature.parameters)
        {
            if !words.contains(&*parameter.name) {
                report(&format!(
                    "the doc comment does not name `{}`",
                    parameter.name
                ));
            }
        }
    }
    problems
}

#[cfg(test)]
mod tests {
    #[test]
    fn finds_unnamed_parameters_and_case_clashes() {
        let api =
            crate::parse::sound("/* Takes `n`, N and xs. */\nvoid oq_f(int n, int N, int x);\n");
        let problems = super::problems(&api);
        assert_eq!(problems.len(), 2);
        assert!(problems[0].contains("`N` equals") && problems[1].contains("name `x`"));
    }
}
