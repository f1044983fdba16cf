"""Writes Rust that uses each public item of a crate as fully as another crate could."""

import re
from collections.abc import Iterator, Mapping

from bench.process import Json
from compat.freeze.syntax import Syntax, angled, variant

HEADER = "// Frozen: the release's public items, from `python3 -m compat.freeze`. Do not edit.\n"
# The compiler's own, and those that no program of a user is likely to name in a bound.
SKIPPED_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
SKIPPED_TRAITS |= {"Drop", "RefUnwindSafe", "UnwindSafe"}
# The tests have no dependency on its crate.
SKIPPED_TRAITS |= {"JsonSchema"}
# A new field of a generated message may take these away.
FLEETING_TRAITS = {"Eq", "Hash"}


def public_items(crate: Json, module: int, prefix: str) -> Iterator[tuple[str, Json]]:
    for number in crate["index"][str(module)]["inner"]["module"]["items"]:
        item = crate["index"][str(number)]
        name = item["name"]
        if use := item["inner"].get("use"):
            name, item = use["name"], crate["index"][str(use["id"])]
        if "module" in item["inner"]:
            yield from public_items(crate, item["id"], f"{prefix}::{name}")
        else:
            yield f"{prefix}::{name}", item


def programs(crates: Mapping[str, Json]) -> dict[str, str]:
    items = {name: list(public_items(it, it["root"], name)) for name, it in crates.items()}
    public = {
        "::".join(crates[name]["paths"][str(item["id"])]["path"]): path
        for name in crates
        for path, item in items[name]
    }
    return {name: Program(crates[name], public).text(items[name]) for name in crates}


class Program(Syntax):
    def text(self, items: list[tuple[str, Json]]) -> str:
        lines = [line for path, item in sorted(items) for line in self.uses(path, item)]
        # Many functions have one name, so each gets a scope of its own.
        scoped = (it if it.startswith("const _") else f"const _: () = {{ {it} }};" for it in lines)
        return HEADER + "\n" + "\n".join(scoped) + "\n"

    def item(self, number: int) -> Json:
        return dict(self.crate["index"][str(number)])

    def uses(self, path: str, item: Json) -> Iterator[str]:
        kind, it = variant(item["inner"])
        self.is_generated = "::v1::" in path
        match kind:
            case "constant":
                yield f"const _: {self.type(it['type'])} = {path};"
            case "function":
                yield self.call(path, it)
            case "type_alias":
                parameters = angled(self.generics(it["generics"])[0])
                meant = self.type(it["type"])
                yield f"fn f{parameters}(it: {path}{parameters}) -> {meant} {{ it }}"
            case "trait":
                yield self.implement(path, it)
            case "struct" | "enum":
                parameters = angled(each["name"] for each in it["generics"]["params"])
                is_open = "non_exhaustive" in item["attrs"]
                shape = self.struct if kind == "struct" else self.enum
                if body := shape(path, it, is_open):
                    yield f"fn f{parameters}(it: {path}{parameters}) {{ {body} }}"
                yield from self.implementations(path, [self.item(each) for each in it["impls"]])
            case _:
                raise ValueError(f"cannot use {path}, which is a {kind}")

    def fields(self, numbers: list[int | None]) -> dict[str, str]:
        fields = (self.item(it) for it in numbers if it is not None)
        return {raw(it["name"]): self.type(it["inner"]["struct_field"]) for it in fields}

    def struct(self, path: str, struct: Json, is_open: bool) -> str:
        kind, it = variant(struct["kind"])
        numbers = it["fields"] if kind == "plain" else it or []
        fields = self.fields(numbers)
        if is_open or None in numbers or (kind == "plain" and it["has_stripped_fields"]):
            return " ".join(f"let _: {type} = it.{name};" for name, type in fields.items())
        values = [f"{name}: super::is::<{type}>(it.{name})" for name, type in fields.items()]
        return f"{path} {{ {', '.join(values + ['..Default::default()'] * self.is_generated)} }};"

    def enum(self, path: str, enum: Json, is_open: bool) -> str:
        arms = []
        for item in map(self.item, enum["variants"]):
            kind, it = variant(item["inner"]["variant"]["kind"])
            fields = self.fields(it["fields"] if kind == "struct" else it or [])
            bound = [f"{name}: a{index}" for index, name in enumerate(fields)]
            bound += [".."] * ("non_exhaustive" in item["attrs"])
            typed = (f"let _: {type} = a{index}; " for index, type in enumerate(fields.values()))
            arms.append(f"{path}::{item['name']} {{ {', '.join(bound)} }} => {{ {''.join(typed)}}}")
        arms += ["_ => {}"] * (is_open or self.is_generated)
        return f"match it {{ {' '.join(arms)} }}"

    def implementations(self, path: str, items: list[Json]) -> Iterator[str]:
        traits: dict[str, list[str]] = {}
        for it in (item["inner"]["impl"] for item in items):
            if it["blanket_impl"] or it["is_negative"]:
                continue
            if it["trait"] is None:
                self.own = self.type(it["for"])
                for member in map(self.item, it["items"]):
                    kind, inner = variant(member["inner"])
                    name = f"<{self.own}>::{raw(member['name'])}"
                    if kind == "function":
                        yield self.within(it["generics"], self.call(name, inner))
                    else:
                        yield f"const _: {self.type(inner['type'])} = {name};"
                continue
            trait = self.crate["paths"][str(it["trait"]["id"])]["path"][-1]
            is_generic = any("type" in each["kind"] for each in it["generics"]["params"])
            is_fleeting = self.is_generated and trait in FLEETING_TRAITS
            if not (trait in SKIPPED_TRAITS or is_generic or is_fleeting):
                self.elided = "'static"
                traits.setdefault(self.type(it["for"]), []).append(self.path(it["trait"]))
                self.elided = ""
        for owner, names in traits.items():
            # A bound with no parameter in it is checked where it is written.
            yield re.sub(r"'\w+", "'static", f"fn f() where {owner}: {' + '.join(names)} {{}}")

    def within(self, generics: Json, function: str) -> str:
        """Gives a function the parameters of the `impl` that its method is in."""
        parameters, clause = self.generics(generics)
        if not parameters:
            return function
        names = [it["name"] for it in generics["params"]]
        uses = ", ".join(f"&{it} ()" if it.startswith("'") else it for it in names)
        holder = f"Holder{angled(names)}"
        return (
            f"struct {holder}({uses}); impl{angled(parameters)} {holder}{clause} {{ {function} }}"
        )

    def call(self, name: str, function: Json) -> str:
        parameters, clause = self.generics(function["generics"])
        inputs = [self.type(type) for _, type in function["sig"]["inputs"]]
        output = self.returns(function["sig"]["output"])
        if inputs and function["sig"]["inputs"][0][0] == "self" and re.match("&(?!')", inputs[0]):
            self.elided = "'this"
            tied = self.returns(function["sig"]["output"])
            self.elided = ""
            if tied != output:
                parameters, inputs[0], output = (
                    ["'this", *parameters],
                    f"&'this {inputs[0][1:]}",
                    tied,
                )
        names = [f"a{index}" for index in range(len(inputs))]
        declared = ", ".join(f"{name}: {type}" for name, type in zip(names, inputs, strict=True))
        header = function["header"]
        words = "const " * header["is_const"] + "async " * header["is_async"]
        body = f"{name}({', '.join(names)}){'.await' * header['is_async']}"
        return f"{words}fn f{angled(parameters)}({declared}){output}{clause} {{ {body} }}"

    def implement(self, path: str, trait: Json) -> str:
        """The only traits are those of the gRPC servers."""
        self.own, members = "Self", []
        for member in map(self.item, trait["items"]):
            kind, it = variant(member["inner"])
            if kind == "assoc_type":
                members.append(f"type {member['name']} = {self.boxed(it['bounds'])};")
                continue
            parameters, clause = self.generics(it["generics"])
            inputs = (f"{name}: {self.type(type)}" for name, type in it["sig"]["inputs"])
            head = f"fn {member['name']}{angled(parameters)}({', '.join(inputs)})"
            members.append(f"{head}{self.returns(it['sig']['output'])}{clause} {{ loop {{}} }}")
        return f"struct Server; impl {path} for Server {{ {' '.join(members)} }}"

    def boxed(self, bounds: list[Json]) -> str:
        return f"std::pin::Pin<Box<dyn {self.bounds(bounds)}>>"


def raw(name: str) -> str:
    return f"r#{name}" if name in ("type", "match", "ref", "use") else name
