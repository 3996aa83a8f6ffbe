"""Questions about C++ source, answered from tree-sitter's syntax tree."""

import re
from collections.abc import Callable, Iterable, Iterator

import tree_sitter_cpp
from tree_sitter import Language, Node, Parser

PARSER = Parser(Language(tree_sitter_cpp.language()))
CLASSES = {"class_specifier", "struct_specifier"}
DECLARATIONS = {"declaration", "field_declaration", "function_definition"}
INTEGER_CONSTANT = r"(inline |static )*constexpr (std::)?(size_t|u?int\w*) \w+ ="


def parse(name: str, source: bytes) -> Node:
    root = PARSER.parse(source).root_node
    for node in walk(root):
        if node.is_error or node.is_missing:
            raise SystemExit(f"error: {name}:{node.start_point.row + 1}: cannot parse this")
    return root


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children:
        yield from walk(child)


def ancestors(node: Node) -> Iterator[Node]:
    while node.parent:
        node = node.parent
        yield node


def text_of(node: Node) -> str:
    return (node.text or b"").decode()


def field(node: Node, name: str) -> Node:
    child = node.child_by_field_name(name)
    assert child, f"{text_of(node)} has no {name}"
    return child


def rebuilt(node: Node, rewrite: Callable[[Node], str]) -> str:
    """The node's text, with each child rewritten and all between them kept."""
    source = node.text or b""
    parts = []
    done = 0
    for child in node.children:
        parts += [source[done : child.start_byte - node.start_byte].decode(), rewrite(child)]
        done = child.end_byte - node.start_byte
    return "".join(parts) + source[done:].decode()


def declared_name(declaration: Node) -> str:
    """Of a function or a variable, without its class."""
    node = declaration
    while node.type.endswith(("declaration", "definition", "declarator")):
        node = node.child_by_field_name("declarator") or node.named_children[0]
    return text_of(node).split("::")[-1]


def scope_of(node: Node) -> str:
    """The name of the function, or else the class or the constant, that the node is part of."""
    outer = list(ancestors(node))
    for ancestor in outer:
        if ancestor.type == "function_definition":
            return declared_name(ancestor)
        if ancestor.type in CLASSES:
            return text_of(field(ancestor, "name"))
    return next(declared_name(ancestor) for ancestor in outer if ancestor.type == "declaration")


def names_for_the_compiler(roots: Iterable[Node]) -> set[str]:
    """Of the constants that are sizes of types, and the functions that only assertions call."""
    sizes, arguments, asserted, called = (set[str]() for _ in range(4))
    for node in (node for root in roots for node in walk(root)):
        if node.type == "template_argument_list":
            arguments.update(re.findall(r"\w+", text_of(node)))
        elif node.type == "call_expression":
            in_assertion = any(up.type == "static_assert_declaration" for up in ancestors(node))
            (asserted if in_assertion else called).add(text_of(field(node, "function")))
        elif node.type in DECLARATIONS and re.match(INTEGER_CONSTANT, text_of(node)):
            sizes.add(declared_name(node))
    return (sizes & arguments) | (asserted - called)
