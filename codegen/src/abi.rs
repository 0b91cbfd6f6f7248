//! The released ABI as a list of facts, each of which must stay true.
//!
//! A struct's layout follows from the types and order of its fields. Names of parameters count
//! too, since they are keywords in Fortran.

use crate::api::{Api, Kind, Signature, Variable, emit, list};

pub const BASELINE: &str = "codegen/abi-baseline.txt";

/// The one struct that may gain fields at its end.
const GROWING_STRUCT: &str = "oq_options";

fn variable(variable: &Variable) -> String {
    let shape = match variable.length {
        Some(length) => format!("[{length}]"),
        None if variable.many => " (array)".to_owned(),
        None => String::new(),
    };
    format!("{} {}{shape}", variable.ty, variable.name)
}

fn signature(signature: &Signature) -> String {
    format!(
        "({}) -> {}",
        list(signature.parameters.iter().map(variable)),
        signature.returns
    )
}

fn facts(api: &Api) -> Vec<String> {
    let mut facts = Vec::new();
    for item in &api.items {
        let name = &item.name;
        facts.push(match &item.kind {
            Kind::Constant(value) => format!("constant {name} = {value}"),
            Kind::Alias(ty) => format!("type {name} = {ty}"),
            Kind::Handle => format!("handle {name}"),
            Kind::Struct(_) if name == GROWING_STRUCT => format!("struct {name} may grow"),
            Kind::Struct(fields) => format!("struct {name} has {} fields", fields.len()),
            Kind::Callback(callback) => format!("callback {name}{}", signature(callback)),
            Kind::Function(function) => format!("function {name}{}", signature(function)),
        });
        if let Kind::Struct(fields) = &item.kind {
            let field =
                |(index, field)| format!("struct {name} field {index}: {}", variable(field));
            facts.extend(fields.iter().enumerate().map(field));
        }
    }
    facts.sort();
    facts
}

/// The text of a baseline that holds all of `api`.
pub fn baseline(api: &Api) -> String {
    let mut text = String::new();
    emit!(
        text,
        "# The released ABI. `make abi-baseline` adds to it; no line may change or go."
    );
    facts(api).iter().for_each(|fact| emit!(text, "{fact}"));
    text
}

/// The facts of `baseline` that no longer hold.
pub fn breaks(api: &Api, baseline: &str) -> Vec<String> {
    let facts = facts(api);
    let is_broken = |line: &&str| !line.starts_with('#') && !facts.iter().any(|fact| fact == line);
    let broken = baseline.lines().filter(is_broken);
    broken
        .map(|fact| format!("the released ABI is broken: {fact}"))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::sound;

    const RELEASED: &str = "#define OQ_A 1
typedef struct oq_options {
  size_t size;
} oq_options;
typedef struct oq_result {
  double error;
} oq_result;
void oq_f(double x);
";

    fn accepts(old: &str, new: &str) -> bool {
        breaks(
            &sound(&RELEASED.replace(old, new)),
            &baseline(&sound(RELEASED)),
        )
        .is_empty()
    }

    #[test]
    fn additions_pass() {
        assert!(accepts("void oq_f", "void oq_g(void);\nvoid oq_f"));
        assert!(accepts("size;", "size;\n  double later;"));
    }

    #[test]
    fn changes_fail() {
        assert!(!accepts("OQ_A 1", "OQ_A 2"));
        assert!(!accepts("size_t size;", "double earlier;\n  size_t size;"));
        assert!(!accepts("error;", "error;\n  double later;"));
        assert!(!accepts("double x", "float x"));
        assert!(!accepts("void oq_f(double x);\n", ""));
    }
}
