//! Tells pointers to one element from pointers to arrays, which Fortran declares differently.

use crate::api::{Api, Base, Item, Kind, Variable};

/// The parameters, as `function.parameter`, for which `looks_like_array` is wrong.
const EXCEPTIONS: &[&str] = &[
    "oq_reichel_yan_solve.a_plus",
    "oq_reichel_yan_solve.a_minus",
    "oq_reichel_yan_solve.a_zero",
    "oq_atkinson_sloan_capacity.capacity",
    "oq_solution_end_coefficients.coefficients",
];

/// The length of an array is called `n` or `n_something`, and a single input number is passed by value.
fn looks_like_array(api: &Api, item: &Item, parameter: &Variable) -> bool {
    let parameters = item.variables();
    let is_count = |other: &Variable| other.name == "n" || other.name.starts_with("n_");
    match api.base(&parameter.ty) {
        _ if parameter.ty.pointers != 1 => false,
        Base::Number(_) if parameter.ty.constant => true,
        Base::Number(number) => {
            !number.fortran.starts_with("integer") && parameters.iter().any(is_count)
        }
        Base::Struct(name) => name.trim_start_matches("oq_").to_owned() + "s" == parameter.name,
        Base::Opaque | Base::Callback => false,
    }
}

/// Sets `many` on each parameter that points to an array.
pub fn mark_arrays(api: &mut Api) {
    for index in 0..api.items.len() {
        let item = &api.items[index];
        let is_array = |parameter: &Variable| {
            let is_exception = EXCEPTIONS.contains(&&*format!("{}.{}", item.name, parameter.name));
            looks_like_array(api, item, parameter) != is_exception
        };
        let arrays: Vec<_> = item.variables().iter().map(is_array).collect();
        if let Kind::Callback(signature) | Kind::Function(signature) = &mut api.items[index].kind {
            for (parameter, many) in signature.parameters.iter_mut().zip(arrays) {
                parameter.many |= many;
            }
        }
    }
}
