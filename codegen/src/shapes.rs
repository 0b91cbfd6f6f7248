//! Tells pointers to one element from pointers to arrays, which Fortran declares differently.
//!
//! C does not say which is which, so the doc comment of each function and callback in src/ffi that
//! takes pointers ends with a line `codegen: arrays = x, values`, or `codegen: arrays = none`.

use crate::api::{Api, Base, Item, Kind, Variable, list};

const MARK: &str = "codegen: arrays =";

/// Whether this line of cbindgen's output is meant for codegen alone.
pub fn is_declaration(line: &str) -> bool {
    line.trim_start_matches([' ', '*']).starts_with(MARK)
}

/// A context or a handle never is.
fn may_be_array(api: &Api, parameter: &Variable) -> bool {
    parameter.ty.pointers > usize::from(matches!(api.base(&parameter.ty), Base::Opaque))
}

/// The names of the item's array parameters.
fn declared(api: &Api, item: &Item) -> Result<Vec<String>, String> {
    let pointers = item.variables().iter().filter(|p| may_be_array(api, p));
    let pointers: Vec<_> = pointers.map(|parameter| &*parameter.name).collect();
    let Some(names) = item.doc.iter().find_map(|line| line.strip_prefix(MARK)) else {
        if pointers.is_empty() || item.is_classic() {
            return Ok(Vec::new());
        }
        return Err(format!(
            "{}: say which of its pointers ({}) are arrays. End its doc comment in src/ffi with \
             the line `/// {MARK} NAME, NAME`, or `/// {MARK} none`",
            item.name,
            list(&pointers)
        ));
    };
    let names = names.split(',').map(str::trim);
    let checked = |name: &str| match pointers.contains(&name) {
        true => Ok(name.to_owned()),
        false => Err(format!(
            "{}: `{name}` is declared an array, but is none of its pointers ({})",
            item.name,
            list(&pointers)
        )),
    };
    names.filter(|name| *name != "none").map(checked).collect()
}

/// Sets `many` on each parameter that is declared an array. Returns the faults in the declarations.
pub fn mark_arrays(api: &mut Api) -> Vec<String> {
    let mut faults = Vec::new();
    for index in 0..api.items.len() {
        if api.items[index].signature().is_none() {
            continue;
        }
        let arrays = declared(api, &api.items[index]).unwrap_or_else(|fault| {
            faults.push(fault);
            Vec::new()
        });
        let item = &mut api.items[index];
        item.doc.retain(|line| !is_declaration(line));
        if let Kind::Callback(signature) | Kind::Function(signature) = &mut item.kind {
            for parameter in &mut signature.parameters {
                parameter.many |= arrays.contains(&parameter.name);
            }
        }
    }
    faults
}

#[cfg(test)]
mod tests {
    fn marked(comment: &str) -> (Vec<bool>, Vec<String>) {
        let text = format!("/* {comment} */\nvoid oq_f(size_t n, double *x, double *y);\n");
        let mut api = crate::parse::sound(&text);
        let faults = super::mark_arrays(&mut api);
        let parameters = api.items[0].variables().iter();
        (parameters.map(|p| p.many).collect(), faults)
    }

    #[test]
    fn only_what_is_declared_is_an_array() {
        let (many, faults) = marked("codegen: arrays = y");
        assert_eq!((many, faults.len()), (vec![false, false, true], 0));
        let (many, faults) = marked("codegen: arrays = none");
        assert_eq!((many, faults.len()), (vec![false; 3], 0));
    }

    #[test]
    fn a_missing_or_wrong_declaration_is_a_fault() {
        assert!(marked("Words.").1[0].contains("which of its pointers (x, y)"));
        assert!(marked("codegen: arrays = n").1[0].contains("`n` is declared"));
    }
}
