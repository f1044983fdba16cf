//! From the plain C of HiGHS's interface to Rust. Whatever it does not know is an error.

/// HiGHS's declarations start here, after those of the system's headers.
const FIRST: &str = "typedef int HighsInt;";

pub(crate) fn header(expanded: &str) -> Result<String, String> {
    let lines = expanded.lines().filter(|line| !line.trim_start().starts_with('#'));
    let text = lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
    let start = text.find(FIRST).ok_or("this stand-in for bindgen reads only HiGHS's header")?;
    let mut is_in_struct = false;
    let statements = text[start..].split(|letter| {
        is_in_struct = letter == '{' || (is_in_struct && letter != '}');
        letter == ';' && !is_in_struct
    });
    (statements.map(str::trim).filter(|it| !it.is_empty()))
        .map(|it| statement(it).ok_or_else(|| format!("cannot translate `{it}`")))
        .collect()
}

fn statement(text: &str) -> Option<String> {
    if let Some(text) = text.strip_prefix("typedef struct ") {
        let (fields, name) = text.split_once('{')?.1.split_once('}')?;
        let fields = fields.trim().split_terminator(';').map(|field| {
            let (name, kind) = declaration(field)?;
            Some(format!("pub {name}: {kind},"))
        });
        let fields: String = fields.collect::<Option<_>>()?;
        Some(format!("#[repr(C)] #[derive(Debug, Clone, Copy)] pub struct{name} {{ {fields} }}\n"))
    } else if let Some(text) = text.strip_prefix("typedef ") {
        let (name, kind) = function_pointer(text).or_else(|| declaration(text))?;
        Some(format!("pub type {name} = {kind};\n"))
    } else if let Some(text) = text.strip_prefix("static ") {
        // Only the whole numbers are wanted, and a static function cannot be linked.
        match text.strip_prefix("const HighsInt ").and_then(|it| it.split_once(" = ")) {
            Some((name, value)) => Some(format!("pub const {name}: HighsInt = {value};\n")),
            None => Some(String::new()),
        }
    } else {
        let (head, parameters) = text.split_once('(')?;
        let (name, result) = declaration(head)?;
        let signature = signature(parameters, &result, |it| Some(declaration(it)?.1))?;
        Some(format!("unsafe extern \"C\" {{ pub fn {name}{signature}; }}\n"))
    }
}

/// As in `void (*Name)(int, double*)`.
fn function_pointer(text: &str) -> Option<(&str, String)> {
    let (result, rest) = text.split_once("(*")?;
    let (name, parameters) = rest.split_once(")(")?;
    let signature = signature(parameters, &kind(result)?, kind)?;
    Some((name, format!("Option<unsafe extern \"C\" fn{signature}>")))
}

fn signature(parameters: &str, result: &str, read: fn(&str) -> Option<String>) -> Option<String> {
    let parameters = parameters.strip_suffix(')')?.split(',').filter(|it| it.trim() != "void");
    let parameters: Vec<_> =
        parameters.map(|it| Some(format!("_: {}", read(it)?))).collect::<Option<_>>()?;
    Some(format!("({}) -> {result}", parameters.join(", ")))
}

/// The name and the Rust type of a declaration such as `const double* costs`.
fn declaration(text: &str) -> Option<(&str, String)> {
    let text = text.trim();
    let (before, name) = text.split_at(text.rfind([' ', '*'])? + 1);
    Some((is_name(name).then_some(name)?, kind(before)?))
}

fn kind(text: &str) -> Option<String> {
    let (base, depth) = (text.trim_end_matches([' ', '*']).trim(), text.matches('*').count());
    let (base, access) = base.strip_prefix("const ").map_or((base, "mut"), |it| (it, "const"));
    let base = match base {
        "void" if depth == 0 => "()",
        "void" => "core::ffi::c_void",
        "char" => "core::ffi::c_char",
        "int" => "core::ffi::c_int",
        "unsigned int" => "core::ffi::c_uint",
        "double" => "f64",
        "int64_t" => "i64",
        "uint8_t" => "u8",
        own if own.starts_with("Highs") && is_name(own) => own,
        _ => return None,
    };
    Some(match depth {
        0 => base.to_owned(),
        _ => format!("{}*{access} {base}", "*mut ".repeat(depth - 1)),
    })
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn translated(declarations: &str) -> Result<String, String> {
        let rust = header(&format!("long system(void);\n{FIRST}\n# 7 \"a.h\"\n{declarations}"))?;
        Ok(rust.replace("core::ffi::", "").lines().skip(1).collect())
    }

    #[test]
    fn each_kind_of_declaration_keeps_its_types_and_their_order() {
        for (c, rust) in [
            ("static const HighsInt kLow = -1;", "pub const kLow: HighsInt = -1;"),
            (
                "double Highs_f(const void* a,\n  const char** b, const HighsInt c);",
                "pub fn Highs_f(_: *const c_void, _: *mut *const c_char, _: HighsInt) -> f64;",
            ),
            ("void* Highs_g(void);", "pub fn Highs_g() -> *mut c_void;"),
            ("typedef void (*HighsCall)(int, double*);", "fn(_: c_int, _: *mut f64) -> ()>;"),
            (
                "typedef struct HighsPair { int64_t a; double *b; } HighsPair;",
                "pub struct HighsPair { pub a: i64,pub b: *mut f64, }",
            ),
        ] {
            let found = translated(c).unwrap();
            assert!(found.contains(rust), "{found}");
        }
    }

    #[test]
    fn what_it_does_not_know_is_refused_by_name() {
        for c in
            ["long Highs_f(void)", "void Highs_f(int a[3])", "typedef struct A { int a : 1; } A"]
        {
            assert_eq!(translated(&format!("{c};")), Err(format!("cannot translate `{c}`")));
        }
        assert!(header("int other(void);").is_err());
    }
}
