//! Reads the C that cbindgen writes, which is regular enough to take a line at a time.

use crate::api::{Api, Item, Kind, Signature, Type, Value, Variable};

/// The header's items. One that cannot be bound is left out and added to `problems`.
pub fn header(header: &str, problems: &mut Vec<String>) -> Api {
    let mut api = Api::default();
    for (doc, text) in declarations(header) {
        match item(&api, &text) {
            Some((name, kind)) => api.items.push(Item {
                name,
                kind,
                doc,
                text,
            }),
            None => problems.push(format!("the bindings cannot express `{text}`")),
        }
    }
    api
}

/// The text of each declaration, after the lines of the comment that stands right above it.
fn declarations(header: &str) -> Vec<(Vec<String>, String)> {
    let mut found = Vec::new();
    let (mut doc, mut text) = (Vec::new(), String::new());
    let mut in_comment = false;
    for line in header.lines() {
        let is_code = !in_comment && !line.trim_start().starts_with("/*");
        in_comment = !is_code && !line.ends_with("*/");
        let is_frame = line.is_empty()
            || line.starts_with('#')
            || line.contains("extern \"C")
            || line == "}"
            || line.ends_with(" oq_complex;");
        // The version is no part of the ABI, and the bindings have oq_version.
        if line.starts_with("#define OQ_") && !line.starts_with("#define OQ_VERSION_") {
            found.push((std::mem::take(&mut doc), line.to_owned()));
        } else if is_code && is_frame {
            // A preprocessor condition may stand between a comment and its declaration.
            if text.is_empty() && !line.starts_with("#if") {
                doc.clear();
            }
        } else if !is_code && text.is_empty() {
            let words = line
                .trim_end_matches("*/")
                .trim()
                .trim_start_matches(['/', '*']);
            if !words.is_empty() || line.trim() == "*" {
                doc.push(words.strip_prefix(' ').unwrap_or(words).to_owned());
            }
        } else {
            text += line;
            if is_code && line.ends_with(';') && text.contains('{') == text.contains("\n}") {
                found.push((std::mem::take(&mut doc), std::mem::take(&mut text)));
            } else {
                text.push('\n');
            }
        }
    }
    found
}

fn without_comments(text: &str) -> String {
    match text.split_once("/*") {
        Some((before, rest)) => {
            before.to_owned() + &without_comments(rest.split_once("*/").map_or("", |parts| parts.1))
        }
        None => text.to_owned(),
    }
}

fn item(api: &Api, text: &str) -> Option<(String, Kind)> {
    let text = without_comments(text);
    let text = text.trim_end_matches(';');
    if let Some(definition) = text.strip_prefix("#define ") {
        let (name, expression) = definition.split_once(' ')?;
        return Some((name.to_owned(), Kind::Constant(value(api, expression)?)));
    }
    let Some(text) = text.strip_prefix("typedef ") else {
        let (head, parameters) = text.split_once('(')?;
        let Variable { name, ty, .. } = variable(api, head)?;
        return Some((name, Kind::Function(signature(api, ty, parameters)?)));
    };
    if let Some(rest) = text.strip_prefix("struct ") {
        let name = rest.split_whitespace().next()?.to_owned();
        let Some((_, body)) = rest.split_once('{') else {
            return Some((name, Kind::Handle));
        };
        let fields = body.rsplit_once(';')?.0.split(';');
        let fields = fields
            .map(|field| variable(api, field))
            .collect::<Option<_>>()?;
        return Some((name, Kind::Struct(fields)));
    }
    if let Some((returns, rest)) = text.split_once("(*") {
        let (name, parameters) = rest.split_once(")(")?;
        let signature = signature(api, known_type(api, returns)?, parameters)?;
        return Some((name.to_owned(), Kind::Callback(signature)));
    }
    let Variable { name, ty, .. } = variable(api, text)?;
    Some((name, Kind::Alias(ty)))
}

/// A literal, another constant, or a left shift of those.
fn value(api: &Api, expression: &str) -> Option<Value> {
    let expression = expression.trim_matches([' ', '(', ')']);
    if let Some((left, right)) = expression.split_once("<<") {
        return match (value(api, left)?, value(api, right)?) {
            (Value::Integer(left), Value::Integer(right)) => Some(Value::Integer(left << right)),
            _ => None,
        };
    }
    if let Some(Kind::Constant(value)) = api.item(expression).map(|item| &item.kind) {
        return Some(*value);
    }
    let integer = expression.trim_end_matches(['u', 'l', 'U', 'L']).parse();
    integer
        .map(Value::Integer)
        .or_else(|_| expression.parse().map(Value::Real))
        .ok()
}

/// `parameters` runs from after the opening parenthesis to the closing one.
fn signature(api: &Api, returns: Type, parameters: &str) -> Option<Signature> {
    let mut depth = 0;
    let is_separator = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ',' && depth == 0
    };
    let parameters = parameters.strip_suffix(')')?.split(is_separator);
    let parameters = parameters
        .filter(|text| *text != "void")
        .map(|text| parameter(api, text));
    Some(Signature {
        returns,
        parameters: parameters.collect::<Option<_>>()?,
    })
}

fn parameter(api: &Api, text: &str) -> Option<Variable> {
    // A function pointer with no typedef, as in the classic `dftint`, is bound as an address.
    if let Some((_, rest)) = text.split_once("(*") {
        return variable(api, &format!("void *{}", rest.split_once(')')?.0));
    }
    let Some((declaration, _)) = text.split_once('[') else {
        return variable(api, text);
    };
    let mut array = variable(api, declaration)?;
    array.ty.pointers += 1;
    array.many = true;
    Some(array)
}

fn variable(api: &Api, text: &str) -> Option<Variable> {
    let (text, length) = match text.trim().split_once('[') {
        Some((text, length)) => match value(api, length.strip_suffix(']')?)? {
            Value::Integer(length) => (text, Some(length.try_into().ok()?)),
            Value::Real(_) => return None,
        },
        None => (text.trim(), None),
    };
    let (ty, name) = text.split_at(text.rfind([' ', '*'])? + 1);
    Some(Variable {
        name: name.to_owned(),
        ty: known_type(api, ty)?,
        length,
        many: false,
    })
}

fn known_type(api: &Api, text: &str) -> Option<Type> {
    let words = text.split([' ', '\n', '*']);
    let names: Vec<_> = words
        .filter(|word| !["", "const", "struct"].contains(word))
        .collect();
    let [name] = names[..] else { return None };
    let ty = Type {
        name: name.to_owned(),
        constant: text.trim_start().starts_with("const "),
        pointers: text.matches('*').count(),
    };
    api.try_base(&ty).map(|_| ty)
}

#[cfg(test)]
pub fn sound(text: &str) -> Api {
    let mut problems = Vec::new();
    let api = header(text, &mut problems);
    assert_eq!(problems, [""; 0]);
    api
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_each_kind_of_declaration() {
        let api = sound(
            "#define OQ_N (1 << 3)
typedef struct oq_thing oq_thing;
typedef double (*oq_fn)(double x, void *ctx);
/**
 * A pair; of {things}.
 */
typedef struct oq_pair {
  /**
   * First;
   */
  float first[OQ_N];
  oq_fn second;
} oq_pair;
void old(float (*func)(float, float),
         const float ends[],
         struct oq_thing **thing);
",
        );
        let names: Vec<_> = api.items.iter().map(|item| &item.name).collect();
        assert_eq!(names, ["OQ_N", "oq_thing", "oq_fn", "oq_pair", "old"]);
        assert_eq!(api.items[3].doc, ["A pair; of {things}."]);
        assert_eq!(api.items[3].variables()[0].length, Some(8));
        let types: Vec<_> = api.items[4]
            .variables()
            .iter()
            .map(|p| p.ty.to_string())
            .collect();
        assert_eq!(types, ["void*", "const float*", "oq_thing**"]);
    }

    #[test]
    fn reports_an_unknown_type_and_reads_on() {
        let mut problems = Vec::new();
        let api = header(
            "void oq_a(long double x);\nvoid oq_b(void);\n",
            &mut problems,
        );
        assert_eq!((api.items.len(), problems.len()), (1, 1));
    }
}
