//! The Fortran module: the header as bind(C) declarations, assembled with the native layer.

use crate::api::{Api, Base, Item, Kind, Signature, Type, Value, Variable, emit, list};
use std::{fs, io};

const SOURCES: &str = "bindings/fortran/src";

/// Free-form lines may have 132 characters; this leaves room for a continuation mark.
const WIDTH: usize = 110;

/// The single file that users compile.
pub fn module(api: &Api) -> io::Result<String> {
    let mut text =
        "! Assembled from src/ffi and bindings/fortran/src by `make generate`.\n!\n".to_owned();
    include(api, "module.inc", "", &mut text)?;
    Ok(text)
}

/// Appends the file `name`, with each of its `include` lines replaced by the text that it names.
fn include(api: &Api, name: &str, indent: &str, out: &mut String) -> io::Result<()> {
    let text = match name {
        "header.inc" => declarations(api),
        _ => fs::read_to_string(format!("{SOURCES}/{name}"))?,
    };
    for line in text.lines() {
        match line.split_once("include '") {
            Some((more, name)) if more.trim().is_empty() => {
                include(
                    api,
                    name.trim_end_matches('\''),
                    &format!("{indent}{more}"),
                    out,
                )?;
            }
            _ if line.is_empty() => emit!(out),
            _ => emit!(out, "{indent}{line}"),
        }
    }
    Ok(())
}

/// Appends a statement, continued over as many lines as it needs.
fn statement(out: &mut String, indent: &str, text: &str) {
    let mut line = indent.to_owned();
    for word in text.split_inclusive(' ') {
        if line.len() + word.len() > WIDTH {
            emit!(out, "{line}&");
            line = format!("{indent}    ");
        }
        line += word;
    }
    emit!(out, "{line}");
}

fn declarations(api: &Api) -> String {
    let mut out = String::new();
    for item in api.items.iter().filter(|item| !item.is_classic()) {
        let name = &item.name;
        let mut declaration = String::new();
        match &item.kind {
            Kind::Alias(_) | Kind::Handle => continue,
            Kind::Constant(value) => emit!(declaration, "{}", constant(name, *value)),
            Kind::Struct(fields) => {
                emit!(declaration, "type, bind(C), public :: {name}");
                fields
                    .iter()
                    .for_each(|each| emit!(declaration, "  {}", field(api, each)));
                emit!(declaration, "end type {name}");
            }
            Kind::Callback(signature) | Kind::Function(signature) => {
                interface(api, item, signature, &mut declaration);
            }
        }
        item.doc
            .iter()
            .for_each(|line| emit!(out, "{}", format!("! {line}").trim_end()));
        emit!(out, "{declaration}");
    }
    out.trim_end().to_owned()
}

fn constant(name: &str, value: Value) -> String {
    let (ty, suffix) = match value {
        Value::Integer(value) if i32::try_from(value).is_ok() => ("integer(c_int32_t)", ""),
        Value::Integer(_) => ("integer(c_int64_t)", "_c_int64_t"),
        Value::Real(_) => ("real(c_double)", "_c_double"),
    };
    format!("{ty}, parameter, public :: {name} = {value}{suffix}")
}

/// The type of what lies behind the first `through` pointers of `ty`.
fn type_of(api: &Api, ty: &Type, through: usize) -> String {
    match api.base(ty) {
        Base::Number(number) if ty.pointers == through => number.fortran.to_owned(),
        Base::Struct(name) if ty.pointers == through => format!("type({name})"),
        Base::Callback if ty.pointers == through => "type(c_funptr)".to_owned(),
        _ => "type(c_ptr)".to_owned(),
    }
}

/// Fields start as zero or NULL, as with a designated initialiser in C.
fn field(api: &Api, field: &Variable) -> String {
    let ty = type_of(api, &field.ty, 0);
    let start = match &*ty {
        "type(c_ptr)" => " = c_null_ptr",
        "type(c_funptr)" => " = c_null_funptr",
        "logical(c_bool)" => " = .false.",
        _ if ty.starts_with("character") => " = c_null_char",
        _ if ty.starts_with("type") => "",
        _ => " = 0",
    };
    let shape = field
        .length
        .map_or(String::new(), |length| format!("({length})"));
    format!("{ty} :: {}{shape}{start}", field.name)
}

/// An absent optional argument reaches C as NULL. The library never passes NULL to a callback.
fn dummy(api: &Api, parameter: &Variable, may_be_null: bool) -> String {
    let Variable { name, ty, many, .. } = parameter;
    if ty.pointers == usize::from(matches!(api.base(ty), Base::Opaque)) {
        return format!("{}, value :: {name}", type_of(api, ty, 0));
    }
    let intent = if ty.constant && ty.pointers == 1 {
        "in"
    } else {
        "inout"
    };
    let optional = if may_be_null { ", optional" } else { "" };
    let shape = if *many { "(*)" } else { "" };
    format!(
        "{}, intent({intent}){optional} :: {name}{shape}",
        type_of(api, ty, 1)
    )
}

fn interface(api: &Api, item: &Item, signature: &Signature, out: &mut String) {
    let (
        name,
        Signature {
            returns,
            parameters,
        },
    ) = (&item.name, signature);
    let is_function = matches!(item.kind, Kind::Function(_));
    let unit = if returns.is_void() {
        "subroutine"
    } else {
        "function"
    };
    let (opening, label) = match is_function {
        true => ("interface", format!(", name='{name}'")),
        false => ("abstract interface", String::new()),
    };
    let names = list(parameters.iter().map(|parameter| &parameter.name));
    emit!(out, "public :: {name}\n{opening}");
    statement(out, "  ", &format!("{unit} {name}({names}) bind(C{label})"));
    emit!(out, "    import");
    for parameter in parameters {
        emit!(out, "    {}", dummy(api, parameter, is_function));
    }
    if !returns.is_void() {
        emit!(out, "    {} :: {name}", type_of(api, returns, 0));
    }
    emit!(out, "  end {unit} {name}\nend interface");
}
