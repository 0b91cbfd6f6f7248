//! Three programs that print what C, Fortran and Julia each make of the ABI: every function,
//! every constant's value, every struct's size and every field's offset. They must print the same.

use crate::api::{Api, Item, Kind, Value, emit};

fn items(api: &Api) -> impl Iterator<Item = &Item> {
    api.items.iter().filter(|item| !item.is_classic())
}

pub fn c(api: &Api) -> String {
    let mut out = "#include <oscquad.h>\n#include <stdio.h>\nint main(void) {\n".to_owned();
    let mut show = |what: String, value: String| {
        emit!(out, r#"printf("{what} %lld\n", (long long)({value}));"#);
    };
    for Item { name, kind, .. } in items(api) {
        match kind {
            Kind::Function(_) => show(format!("function {name}"), format!("sizeof &{name} > 0")),
            Kind::Constant(Value::Integer(_)) => show(format!("constant {name}"), name.clone()),
            Kind::Constant(Value::Real(_)) => show(
                format!("constant {name}"),
                format!("(union {{ double x; int64_t bits; }}){{{name}}}.bits"),
            ),
            Kind::Struct(fields) => {
                show(format!("size {name}"), format!("sizeof({name})"));
                for field in fields.iter().map(|field| &field.name) {
                    show(
                        format!("offset {name}.{field}"),
                        format!("offsetof({name}, {field})"),
                    );
                }
            }
            Kind::Alias(_) | Kind::Handle | Kind::Callback(_) => {}
        }
    }
    out + "return 0;\n}\n"
}

pub fn fortran(api: &Api) -> String {
    let mut out = "program probe\nuse, intrinsic :: iso_c_binding\nimplicit none\n".to_owned();
    let show = |what: String, value: String| format!("print '(a, 1x, i0)', '{what}', &\n{value}\n");
    for Item { name, kind, .. } in items(api) {
        let lines = match kind {
            Kind::Function(_) => show(
                format!("function {name}"),
                format!("merge(1, 0, c_associated(c_funloc({name})))"),
            ),
            Kind::Constant(Value::Integer(_)) => show(format!("constant {name}"), name.clone()),
            Kind::Constant(Value::Real(_)) => show(
                format!("constant {name}"),
                format!("transfer({name}, 0_c_int64_t)"),
            ),
            Kind::Struct(fields) => {
                let mut lines = format!("type({name}), target :: s\n");
                lines += &show(format!("size {name}"), "c_sizeof(s)".to_owned());
                for field in fields.iter().map(|field| &field.name) {
                    let offset = format!("address(c_loc(s%{field})) - address(c_loc(s))");
                    lines += &show(format!("offset {name}.{field}"), offset);
                }
                lines
            }
            Kind::Alias(_) | Kind::Handle | Kind::Callback(_) => continue,
        };
        emit!(out, "block\nuse oscquad, only: {name}\n{lines}end block");
    }
    out + "contains
integer(c_intptr_t) function address(pointer)
type(c_ptr), intent(in) :: pointer
address = transfer(pointer, address)
end function
end program
"
}

pub fn julia(api: &Api) -> String {
    let mut out = "using OscQuad: C\n".to_owned();
    let mut show = |what: String, value: String| emit!(out, r#"println("{what} ", {value})"#);
    for Item { name, kind, .. } in items(api) {
        match kind {
            Kind::Function(_) => show(
                format!("function {name}"),
                format!("Int(C.{name} isa Function && :{name} in C.FUNCTIONS)"),
            ),
            Kind::Constant(Value::Integer(_)) => {
                show(format!("constant {name}"), format!("C.{name}"))
            }
            Kind::Constant(Value::Real(_)) => {
                show(
                    format!("constant {name}"),
                    format!("reinterpret(Int64, C.{name})"),
                );
            }
            Kind::Struct(fields) => {
                show(format!("size {name}"), format!("sizeof(C.{name})"));
                for (field, index) in fields.iter().zip(1..) {
                    show(
                        format!("offset {name}.{}", field.name),
                        format!("Int(fieldoffset(C.{name}, {index}))"),
                    );
                }
            }
            Kind::Alias(_) | Kind::Handle | Kind::Callback(_) => {}
        }
    }
    out
}
