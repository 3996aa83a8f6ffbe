"""Rewrites a source file so that it holds all of its mutants, each behind a switch."""

import re
from collections import Counter
from dataclasses import dataclass

from syntax import (
    CLASSES,
    DECLARATIONS,
    ancestors,
    declared_name,
    field,
    rebuilt,
    scope_of,
    text_of,
)
from tree_sitter import Node

SWITCH = "::steertwin::mutation"
NEGATED = {"==": "!=", "!=": "==", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
SWAPPED = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "&&": "||", "||": "&&", "+": "-", "-": "+"}
# The compiler needs these values, so they cannot wait for a switch.
FIXED = {"template_argument_list", "enum_specifier", "array_declarator"}
KINDS = ["comparison", "boundary", "connective", "sign", "constant", "statement"]


@dataclass(frozen=True)
class Mutant:
    number: int
    kind: str
    file: str
    scope: str
    # The file, the scope, and the line's text with the change marked. It has no line number.
    name: str


def changed_literal(literal: str) -> str:
    """A flag is inverted, an integer is one more, and a real number doubles, or is 1 for 0."""
    if literal in ("true", "false"):
        return "false" if literal == "true" else "true"
    digits = literal.replace("'", "")
    if integer := re.fullmatch(r"(-?(?:0x[0-9A-F]+|\d+))([UL]*)", digits):
        value = int(integer[1], 0) + 1
        return (f"0x{value:X}" if "x" in digits else str(value)) + integer[2]
    return f"{2 * float(digits.removesuffix('F')) or 1.0}F"


def is_blank_field(literal: Node) -> bool:
    """A 0 or false that only keeps a field of a plain struct from being left undefined."""
    parent = literal.parent
    if not parent or parent.type != "field_declaration":
        return False
    owner = next(ancestor for ancestor in ancestors(literal) if ancestor.type in CLASSES)
    is_plain = owner.type == "struct_specifier" and not scope_of(literal).endswith("Config")
    return is_plain and text_of(literal) in ("0", "0.0F", "false")


class Schemata:
    """Plants the mutants of one file, and lists them."""

    def __init__(self, file: str, source: bytes, first_number: int, fixed: set[str]) -> None:
        """`fixed` names the constants and functions to leave as they are."""
        self.file = file
        self.lines = source.splitlines()
        self.first_number = first_number
        self.fixed = fixed
        self.mutants: list[Mutant] = []
        self.uses_of_name: Counter[str] = Counter()

    def rewrite(self, node: Node) -> str:
        text = text_of(node)
        if node.type in FIXED:
            return text
        if node.type in DECLARATIONS and declared_name(node) in self.fixed:
            return (
                text.replace("constexpr", "inline") if node.type == "function_definition" else text
            )

        # The work of constexpr moves to run time, where a switch can reach it.
        if node.type == "static_assert_declaration":
            return ""
        # The 0 of a pure virtual function is no number.
        if node.type == "field_declaration" and text.startswith("virtual "):
            return text
        if node.type == "type_qualifier" and text == "constexpr":
            words = {"function_definition": "inline", "field_declaration": "inline const"}
            return words.get(next(ancestors(node)).type, "const")

        if node.type in ("number_literal", "true", "false") and not is_blank_field(node):
            changed = changed_literal(text)
            return f"({self.switch('constant', node, changed)} ? {changed} : {text})"
        if node.type == "binary_expression":
            return self.rewrite_operation(node)
        if node.type == "expression_statement" or text == "return;":
            return f"if (!{self.switch('statement', node, '')}) {{ {rebuilt(node, self.rewrite)} }}"
        return rebuilt(node, self.rewrite)

    def rewrite_operation(self, node: Node) -> str:
        token = field(node, "operator")
        operator = text_of(token)
        left = f"({self.rewrite(field(node, 'left'))})"
        right = f"({self.rewrite(field(node, 'right'))})"

        if operator in ("&&", "||"):
            # The left operand's value that settles the result; the right is then not evaluated.
            switch = self.switch("connective", token, SWAPPED[operator])
            settling = switch if operator == "&&" else f"!{switch}"
            return f"(bool{left} == {settling} ? {settling} : bool{right})"
        if operator in ("+", "-"):
            number = self.plant("sign", token, SWAPPED[operator])
            return f"{SWITCH}::sum({number}, {left}, {right}, {int(operator == '-')})"

        plain = f"{left} {operator} {right}"
        if operator not in NEGATED:
            return plain
        if operator in SWAPPED:
            number = self.plant("boundary", token, SWAPPED[operator])
            lower, upper = (left, right) if "<" in operator else (right, left)
            plain = f"{SWITCH}::below({number}, {lower}, {upper}, {int('=' in operator)})"
        return f"(({plain}) != {self.switch('comparison', token, NEGATED[operator])})"

    def switch(self, kind: str, node: Node, replacement: str) -> str:
        return f"{SWITCH}::on({self.plant(kind, node, replacement)})"

    def plant(self, kind: str, node: Node, replacement: str) -> int:
        row, column = node.start_point
        line = self.lines[row]
        end = column + len(node.text or b"")
        before, original, after = (
            part.decode() for part in (line[:column], line[column:end], line[end:])
        )
        change = f"{original} → {replacement}" if replacement else f"drop {original}"
        marked = f"{before}«{change}»{after}".split("//")[0].strip()

        scope = scope_of(node)
        name = f"{self.file} {scope}: {marked}"
        self.uses_of_name[name] += 1
        if self.uses_of_name[name] > 1:
            name += f" #{self.uses_of_name[name]}"

        number = self.first_number + len(self.mutants)
        self.mutants.append(Mutant(number, kind, self.file, scope, name))
        return number
