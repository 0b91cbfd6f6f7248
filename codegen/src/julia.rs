//! The low layer of the Julia package: the header as constants, structs and ccalls.

use crate::api::{Api, Base, Item, Kind, Signature, Type, Value, emit, list};

/// The words that Julia reserves and C does not.
const RESERVED: [&str; 18] = [
    "baremodule",
    "begin",
    "catch",
    "elseif",
    "end",
    "export",
    "finally",
    "function",
    "global",
    "import",
    "let",
    "local",
    "macro",
    "module",
    "quote",
    "try",
    "using",
    "where",
];

fn identifier(name: &str) -> String {
    name.to_owned() + if RESERVED.contains(&name) { "_" } else { "" }
}

fn type_of(api: &Api, ty: &Type) -> String {
    let base = match api.base(ty) {
        Base::Opaque if ty.name == "void" => "Cvoid",
        Base::Opaque => &ty.name,
        Base::Number(number) => number.julia,
        Base::Struct(name) => name,
        Base::Callback => "Ptr{Cvoid}",
    };
    format!(
        "{}{base}{}",
        "Ptr{".repeat(ty.pointers),
        "}".repeat(ty.pointers)
    )
}

fn function(api: &Api, name: &str, signature: &Signature) -> String {
    let Signature {
        returns,
        parameters,
    } = signature;
    let names: Vec<_> = parameters
        .iter()
        .map(|parameter| identifier(&parameter.name))
        .collect();
    let types = list(
        parameters
            .iter()
            .map(|parameter| type_of(api, &parameter.ty)),
    );
    let comma = if names.len() == 1 { "," } else { "" };
    // Only a call that can fail can take long.
    let caller = match &*returns.name {
        "oq_status" => "@long_ccall",
        _ => "ccall",
    };
    let returns = type_of(api, returns);
    let index = 1 + functions(api).take_while(|item| item.name != name).count();
    let call = [format!(
        "ADDRESSES[{index}], {returns},\n          ({types}{comma})"
    )];
    let call = list(call.iter().chain(&names));
    format!(
        "function {name}({})\n    {caller}({call})\nend",
        list(&names)
    )
}

fn functions(api: &Api) -> impl Iterator<Item = &Item> {
    let items = api.items.iter();
    items.filter(|item| matches!(item.kind, Kind::Function(_)))
}

fn declaration(api: &Api, item: &Item) -> String {
    let name = &item.name;
    match &item.kind {
        Kind::Constant(Value::Integer(value)) if i32::try_from(*value).is_ok() => {
            format!("const {name} = Int32({value})")
        }
        Kind::Constant(value) => format!("const {name} = {value}"),
        Kind::Alias(ty) => format!("const {name} = {}", type_of(api, ty)),
        Kind::Handle => format!("abstract type {name} end"),
        Kind::Callback(_) => format!("const {name} = Ptr{{Cvoid}}"),
        Kind::Function(signature) => function(api, name, signature),
        Kind::Struct(fields) => {
            let mut text = format!("struct {name}\n");
            for field in fields {
                let ty = type_of(api, &field.ty);
                let ty = field
                    .length
                    .map_or(ty.clone(), |length| format!("NTuple{{{length},{ty}}}"));
                emit!(text, "    {}::{ty}", identifier(&field.name));
            }
            text + "end"
        }
    }
}

pub fn low_layer(api: &Api) -> String {
    let mut out = "# Written from src/ffi by `make generate`.\n\nconst FUNCTIONS = [\n".to_owned();
    for item in functions(api) {
        emit!(out, "    :{},", item.name);
    }
    emit!(out, "]");
    for item in &api.items {
        let doc = item.doc.join("\n").replace('\\', r"\\").replace('$', r"\$");
        emit!(out, "\n\"\"\"\n{doc}\n\"\"\"\n{}", declaration(api, item));
    }
    out
}
