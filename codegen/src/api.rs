//! What the header declares, in the terms that every generator shares.

use std::fmt;

/// A C type: a name, behind zero or more pointers.
#[derive(Clone)]
pub struct Type {
    pub name: String,
    pub constant: bool,
    pub pointers: usize,
}

/// A parameter or a struct's field.
#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    /// The length of a field declared as an array.
    pub length: Option<usize>,
    /// Whether a pointer parameter points to several elements. C does not say; `shapes` does.
    pub many: bool,
}

pub struct Signature {
    pub returns: Type,
    pub parameters: Vec<Variable>,
}

#[derive(Clone, Copy)]
pub enum Value {
    Integer(i64),
    Real(f64),
}

pub enum Kind {
    Constant(Value),
    Alias(Type),
    Handle,
    Struct(Vec<Variable>),
    Callback(Signature),
    Function(Signature),
}

pub struct Item {
    pub name: String,
    pub kind: Kind,
    pub doc: Vec<String>,
    /// The declaration as the header spells it.
    pub text: String,
}

/// The items in the header's order, in which each type precedes its uses.
#[derive(Default)]
pub struct Api {
    pub items: Vec<Item>,
}

/// A number type in each language.
pub struct Number {
    pub c: &'static str,
    pub fortran: &'static str,
    pub julia: &'static str,
}

const fn number(c: &'static str, fortran: &'static str, julia: &'static str) -> Number {
    Number { c, fortran, julia }
}

static NUMBERS: [Number; 14] = [
    number("double", "real(c_double)", "Float64"),
    number("float", "real(c_float)", "Float32"),
    number("oq_complex", "complex(c_double_complex)", "ComplexF64"),
    number("size_t", "integer(c_size_t)", "Csize_t"),
    number("ptrdiff_t", "integer(c_ptrdiff_t)", "Cptrdiff_t"),
    number("int", "integer(c_int)", "Cint"),
    number("int8_t", "integer(c_int8_t)", "Int8"),
    number("uint8_t", "integer(c_int8_t)", "UInt8"),
    number("int32_t", "integer(c_int32_t)", "Int32"),
    number("uint32_t", "integer(c_int32_t)", "UInt32"),
    number("int64_t", "integer(c_int64_t)", "Int64"),
    number("uint64_t", "integer(c_int64_t)", "UInt64"),
    number("bool", "logical(c_bool)", "Bool"),
    number("char", "character(kind=c_char)", "Cchar"),
];

/// What a type's name stands for, once aliases are followed.
#[derive(Clone, Copy)]
pub enum Base<'a> {
    /// `void`, or a handle's struct: something that only a pointer reaches.
    Opaque,
    Number(&'static Number),
    Struct(&'a str),
    Callback,
}

impl Api {
    pub fn item(&self, name: &str) -> Option<&Item> {
        self.items.iter().find(|item| item.name == name)
    }

    pub fn try_base(&self, ty: &Type) -> Option<Base<'_>> {
        if ty.name == "void" {
            return Some(Base::Opaque);
        }
        if let Some(number) = NUMBERS.iter().find(|number| number.c == ty.name) {
            return Some(Base::Number(number));
        }
        let item = self.item(&ty.name)?;
        match &item.kind {
            Kind::Alias(target) if target.pointers == 0 => self.try_base(target),
            Kind::Handle => Some(Base::Opaque),
            Kind::Struct(_) => Some(Base::Struct(&item.name)),
            Kind::Callback(_) => Some(Base::Callback),
            _ => None,
        }
    }

    pub fn base(&self, ty: &Type) -> Base<'_> {
        self.try_base(ty)
            .expect("the parser admits only known types")
    }
}

impl Type {
    pub fn is_void(&self) -> bool {
        self.name == "void" && self.pointers == 0
    }
}

impl Item {
    pub fn signature(&self) -> Option<&Signature> {
        match &self.kind {
            Kind::Callback(signature) | Kind::Function(signature) => Some(signature),
            _ => None,
        }
    }

    /// The parameters or the fields.
    pub fn variables(&self) -> &[Variable] {
        match &self.kind {
            Kind::Struct(fields) => fields,
            _ => self
                .signature()
                .map_or(&[], |signature| &signature.parameters),
        }
    }

    /// `dftcor` and `dftint`, which keep their old names and signatures.
    pub fn is_classic(&self) -> bool {
        !self.name.to_lowercase().starts_with("oq_")
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let qualifier = if self.constant { "const " } else { "" };
        write!(out, "{qualifier}{}{}", self.name, "*".repeat(self.pointers))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(value) => write!(out, "{value}"),
            Self::Real(value) => write!(out, "{value:e}"),
        }
    }
}

/// The entries, separated by commas.
pub fn list(entries: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let entries: Vec<_> = entries
        .into_iter()
        .map(|entry| entry.as_ref().to_owned())
        .collect();
    entries.join(", ")
}

/// Appends a formatted line to a `String`.
macro_rules! emit {
    ($out:expr) => { $out.push('\n') };
    ($out:expr, $($format:tt)*) => {{
        $out.push_str(&format!($($format)*));
        $out.push('\n');
    }};
}
pub(crate) use emit;
