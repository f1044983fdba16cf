"""Writes the types in rustdoc's JSON as Rust."""

from collections.abc import Iterable, Mapping
from typing import Any

from bench.process import Json

# Rustdoc gives the module that defines a type, which is often private.
REEXPORTED = {
    "bytes::buf::buf_impl": "prost::bytes",
    "bytes::buf::buf_mut": "prost::bytes",
    "bytes::bytes": "prost::bytes",
    "http::request": "tonic::codegen::http",
    "http::response": "tonic::codegen::http",
    "http::uri": "tonic::codegen::http",
    "http_body": "tonic::codegen",
    "futures_core::stream": "tokio_stream",
    "tower_service": "tonic::codegen",
    "serde_core::ser": "serde",
    "serde_core::de": "serde",
    "tonic::codec::compression": "tonic::codec",
    "tonic::codec::decode": "tonic::codec",
    "tonic::request": "tonic",
    "tonic::response": "tonic",
    "tonic::status": "tonic",
    "tonic::transport::channel": "tonic::transport",
    "tonic::transport::channel::endpoint": "tonic::transport",
    "tonic::transport::error": "tonic::transport",
    "tonic::transport::tls": "tonic::transport",
    "tonic::transport::server::conn": "tonic::transport::server",
    "tonic::client::service": "tonic::client",
    "tokio::io::async_read": "tokio::io",
    "tokio::io::async_write": "tokio::io",
    "prost::message": "prost",
    "prost::name": "prost",
    "prost::error": "prost",
}
PRELUDE = {"Box", "Clone", "Copy", "Default", "Eq", "Fn", "FnMut", "From", "Future", "Into"}
PRELUDE |= {"IntoIterator", "Iterator", "Option", "Ord", "PartialEq", "PartialOrd", "Send"}
PRELUDE |= {"Sized", "String", "Sync", "TryFrom", "Unpin", "Vec"}


def variant(tagged: Json | str) -> tuple[str, Any]:
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


def angled(parts: Iterable[str]) -> str:
    return f"<{joined}>" if (joined := ", ".join(parts)) else ""


class Syntax:
    def __init__(self, crate: Json, public: Mapping[str, str]) -> None:
        """`public` maps where each of the project's items is defined to how it is imported."""
        self.crate, self.public = crate, public
        self.own = "Self"
        self.elided = ""

    def name(self, number: int) -> str:
        path = self.crate["paths"][str(number)]["path"]
        if path[0].startswith("syncroute_"):
            return self.public["::".join(path)]
        if path[0] in ("core", "alloc", "std"):
            is_known = path[-1] in PRELUDE or path[1] == "result"
            return str(path[-1]) if is_known else f"std::{path[1]}::{path[-1]}"
        module = "::".join(path[:-1])
        return f"{REEXPORTED.get(module, module)}::{path[-1]}"

    def lifetime(self, name: str | None) -> str:
        return self.elided if name in (None, "'_") else str(name)

    def path(self, path: Json) -> str:
        name = self.name(path["id"])
        kind, given = variant(path["args"] or "none")
        if kind == "parenthesized":
            before, self.elided = self.elided, ""
            name += f"({', '.join(map(self.type, given['inputs']))}){self.returns(given['output'])}"
            self.elided = before
        elif kind == "angle_bracketed":
            parts = [
                self.type(it["type"]) if "type" in it else self.lifetime(it["lifetime"]) or "'_"
                for it in given["args"]
            ]
            for it in given["constraints"]:
                kind, binding = variant(it["binding"])
                is_equal = kind == "equality"
                value = self.type(binding["type"]) if is_equal else self.bounds(binding)
                parts.append(f"{it['name']}{' =' if is_equal else ':'} {value}")
            name += angled(parts)
        return name

    def returns(self, output: Json | None) -> str:
        return f" -> {self.type(output)}" if output else ""

    def bounds(self, bounds: list[Json]) -> str:
        def bound(it: Json) -> str:
            if "outlives" in it:
                return str(it["outlives"])
            is_maybe = it["trait_bound"]["modifier"] == "maybe"
            return ("?" if is_maybe else "") + self.path(it["trait_bound"]["trait"])

        return " + ".join(bound(it) for it in bounds if "use" not in it)

    def type(self, tagged: Json) -> str:
        kind, it = variant(tagged)
        match kind:
            case "resolved_path":
                return self.path(it)
            case "generic" | "primitive":
                return str(self.own if it == "Self" else it)
            case "tuple":
                return f"({', '.join(map(self.type, it))}{',' * (len(it) == 1)})"
            case "slice":
                return f"[{self.type(it)}]"
            case "array":
                return f"[{self.type(it['type'])}; {it['len']}]"
            case "impl_trait":
                return f"impl {self.bounds(it)}"
            case "dyn_trait":
                traits = [self.path(each["trait"]) for each in it["traits"]]
                return f"(dyn {' + '.join(filter(None, [*traits, it['lifetime']]))})"
            case "borrowed_ref":
                words = [self.lifetime(it["lifetime"]), "mut" * it["is_mutable"]]
                return "&" + " ".join(filter(None, [*words, self.type(it["type"])]))
            case "function_pointer":
                inputs = ", ".join(self.type(type) for _, type in it["sig"]["inputs"])
                return f"fn({inputs}){self.returns(it['sig']['output'])}"
            case "qualified_path":
                owner = self.type(it["self_type"])
                is_explicit = it["trait"] and it["trait"]["path"]
                owner = f"<{owner} as {self.path(it['trait'])}>" if is_explicit else owner
                return f"{owner}::{it['name']}"
        raise ValueError(f"cannot write a type of the kind {kind}")

    def generics(self, generics: Json) -> tuple[list[str], str]:
        """The parameters, and the `where` clause."""
        parameters, clauses = [], []
        for parameter in generics["params"]:
            kind, it = variant(parameter["kind"])
            if kind == "lifetime":
                parameters.append(parameter["name"])
            elif not it["is_synthetic"]:
                bounds = self.bounds(it["bounds"])
                parameters.append(parameter["name"] + (bounds and f": {bounds}"))
        for kind, it in map(variant, generics["where_predicates"]):
            if kind == "bound_predicate":
                clauses.append(f"{self.type(it['type'])}: {self.bounds(it['bounds'])}")
            else:
                clauses.append(f"{it['lifetime']}: {' + '.join(it['outlives'])}")
        return parameters, f" where {', '.join(clauses)}" if clauses else ""
