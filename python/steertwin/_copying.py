import copy
from types import CellType, FunctionType, ModuleType
from typing import Any


def deep_copy(value: Any, memo: dict[int, Any]) -> Any:
    """`copy.deepcopy` leaves functions alone, so two twins would share a closure's state."""
    if isinstance(value, ModuleType):
        return value
    if not isinstance(value, FunctionType):
        return copy.deepcopy(value, memo)
    if id(value) not in memo:
        copy_function(value, memo)
    return memo[id(value)]


def copy_function(function: FunctionType, memo: dict[int, Any]) -> None:
    cells = function.__closure__ or ()
    new_cells = [cell for cell in cells if id(cell) not in memo]
    closure = tuple(memo.setdefault(id(cell), CellType()) for cell in cells)
    # It enters the memo before its cells are filled, as they may lead back to it.
    duplicate = FunctionType(function.__code__, function.__globals__, closure=closure)
    memo[id(function)] = duplicate
    duplicate.__defaults__ = copy.deepcopy(function.__defaults__, memo)
    duplicate.__kwdefaults__ = copy.deepcopy(function.__kwdefaults__, memo)
    duplicate.__dict__ = copy.deepcopy(function.__dict__, memo)
    for cell in new_cells:
        if cell != CellType():  # which would be a name that is not bound yet
            memo[id(cell)].cell_contents = deep_copy(cell.cell_contents, memo)
