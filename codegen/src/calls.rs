//! The header as tables, from which tests/c/bad_input.c can call any function with any arguments.
//! tests/c/exports/call.h declares their types.

use crate::api::{Api, Base, Kind, Type, Variable, emit, list};

/// The type, with a selector's name replaced by that of its integer.
fn plain_type(api: &Api, ty: &Type) -> Type {
    let name = match api.base(ty) {
        Base::Number(number) => number.c.to_owned(),
        _ => ty.name.clone(),
    };
    Type { name, ..*ty }
}

/// Element `index` of an array of unions, as an argument for `parameter`.
fn argument(api: &Api, index: usize, parameter: &Variable) -> String {
    let ty = plain_type(api, &parameter.ty);
    match api.base(&ty) {
        _ if ty.pointers > 0 => format!("v[{index}].pointer"),
        Base::Callback => format!("({ty})v[{index}].function"),
        _ => format!("v[{index}].as_{ty}"),
    }
}

pub fn tables(api: &Api) -> String {
    let (mut callers, mut exports, mut structs) = (String::new(), String::new(), String::new());
    for item in &api.items {
        let name = &item.name;
        let members = |offset: &dyn Fn(usize, &str) -> String| {
            let members = item.variables().iter().enumerate().map(|(index, member)| {
                let (ty, offset) = (plain_type(api, &member.ty), offset(index, &member.name));
                format!(r#"{{"{}", "{ty}", {offset}}}"#, member.name)
            });
            list(members.chain(["{0}".to_owned()]))
        };
        match &item.kind {
            Kind::Struct(_) => {
                let fields = members(&|_, field| format!("offsetof({name}, {field})"));
                emit!(
                    structs,
                    r#"{{"const {name}*", sizeof({name}), {{{fields}}}}},"#
                );
            }
            Kind::Function(signature) => {
                let parameters = signature.parameters.iter().enumerate();
                let arguments = list(parameters.map(|(index, p)| argument(api, index, p)));
                let body = match &*signature.returns.name {
                    "oq_status" => format!("return {name}({arguments});"),
                    _ => format!("{name}({arguments}); return NO_STATUS;"),
                };
                // The classic `dftint` gets its function as an address, which ISO C does not convert.
                emit!(
                    callers,
                    "__extension__ static oq_status call_{name}(const Value *v) {{ (void)v; {body} }}"
                );
                let parameters = members(&|index, _| format!("{index} * sizeof(Value)"));
                emit!(exports, r#"{{"{name}", call_{name}, {{{parameters}}}}},"#);
            }
            _ => {}
        }
    }
    format!(
        "{callers}static const Export EXPORTS[] = {{\n{exports}}};\n\
         static const Struct STRUCTS[] = {{\n{structs}}};\n"
    )
}
