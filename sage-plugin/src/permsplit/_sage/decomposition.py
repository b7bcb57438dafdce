"""``split`` and the decomposition that it returns."""

from __future__ import annotations

import html
from copy import deepcopy
from typing import Any

from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.infinity import infinity
from sage.rings.integer import Integer

from ..client import Group
from . import linear, numbers
from .blocks import BlockMethods
from .component import Component
from .merged import RationalComponent, RealComponent


def split(
    group: Any,
    domain: Any = None,
    action: Any = None,
    *,
    on: Any = None,
    input_form: str | None = None,
    method: str = "auto",
    prove: bool = False,
    seed: int = 0,
    engine: str | None = None,
    search_budget: int | None = None,
    groebner_budget: int | None = None,
) -> Decomposition:
    """
    Split a representation into irreducible components, exactly.

    INPUT:

    - ``group`` -- a permutation group of Sage or libgap, a list of permutations, a graph (for
      its automorphism group) or a libgap action homomorphism; with an ``action``, any group;
      or a matrix group, a list of matrices or of signed images, a Sage representation, or a libgap
      homomorphism to matrices
    - ``domain`` -- the points acted on, a degree, or a subgroup (for its right cosets)
    - ``action`` -- a function of ``(g, x)``, acting on either side, or one of GAP's actions or
      its name, such as ``"OnSets"``; or a linear character of the subgroup, to induce
    - ``on`` -- a description such as ``"words:2"``, of an action to make from the given one; for
      matrices over a finite field, ``"vectors"``, ``"lines"`` or a vector for its orbit
    - ``input_form`` -- ``"images"`` or ``"cycles"``, for a list that could be either
    - ``method`` -- ``"auto"``, ``"groebner"``, ``"spectral"`` or ``"literal"``
    - ``prove`` -- whether to prove the orbitals even where that is dear
    - ``seed`` -- the seed of all random choices
    - ``engine`` -- ``"builtin"`` or ``"msolve"``, for Gröbner bases
    - ``search_budget``, ``groebner_budget`` -- the protocol's bounds on the two searches

    OUTPUT: a :class:`Decomposition`

    EXAMPLES::

        sage: from permsplit import split
        sage: G = SymmetricGroup(5)
        sage: split(G)
        Decomposition 5 = 1 + 4
        sage: split(G, Subsets(5, 2), "OnSets")
        Decomposition 10 = 1 + 4 + 5
        sage: split(G, G.subgroup([(1, 2, 3), (1, 2)]))
        Decomposition 20 = 1 + 2*4 + 5 + 6
        sage: split(GL(2, 3), [v for v in GF(3)^2 if v], lambda g, v: v * g.matrix())
        Decomposition 8 = 1 + 3 + 4
        sage: split(GL(2, 3), on="lines")
        Decomposition 4 = 1 + 3
        sage: split([matrix([[0, 1], [-1, -1]]), matrix([[0, 1], [1, 0]])], on="monomials:3")
        Decomposition 4 = 1 + 1 + 2

    TESTS::

        sage: split(G, [(1, 2)], "OnTuples")
        Traceback (most recent call last):
        ...
        permsplit.InputError: (1,2,3,4,5) takes (1, 2) out of the domain
    """
    acting = linear.interpret(group, domain, action, input_form)
    opened = linear.opened(
        acting,
        on,
        method=method,
        prove=prove,
        seed=seed,
        engine=engine,
        search_budget=search_budget,
        groebner_budget=groebner_budget,
    )
    return Decomposition(opened, acting.points, acting)


def split_coherent(relations: Any = None, *, closure: bool = False, **given: Any) -> Decomposition:
    """
    Split an association scheme or a coherent configuration, which needs no group.

    A table that is accepted is only feasible: there may be no scheme that has it.

    INPUT:

    - ``relations`` -- its N x N matrix of labels; the points are 0, ..., N - 1
    - ``closure`` -- whether to take the coherent closure of ``relations``, as is done for a graph
    - ``given`` -- in place of relations, ``collapsed_adjacency``, ``intersection_matrices`` or
      ``intersection_array``; and the options of :func:`split`

    EXAMPLES::

        sage: from permsplit import split_coherent
        sage: split_coherent(graphs.ShrikhandeGraph())
        Decomposition 16 = 1 + 6 + 9
        sage: split_coherent(intersection_array=[[3, 2], [1, 1]]).eigenmatrices()[0]
        [ 1  3  6]
        [ 1 -2  1]
        [ 1  1 -2]
    """
    if relations is None:
        return Decomposition(Group.from_table(**given), None, None)
    if hasattr(relations, "adjacency_matrix"):
        relations, closure = relations.adjacency_matrix(), True
    return Decomposition(Group.from_relations(relations, closure, **given), None, None)


class Decomposition(BlockMethods):
    """
    A representation, split into irreducible components.

    Groups act on the right, on row vectors: the matrix of g has a 1 at (x, x^g).

    EXAMPLES::

        sage: from permsplit import split
        sage: dec = split(SymmetricGroup(3))
        sage: latex(dec)
        \\begin{aligned}...\\end{aligned}
        sage: loads(dumps(dec)) == dec
        True
    """

    @lazy_attribute
    def _components(self) -> list[Component]:
        return [Component(self, *listed) for listed in enumerate(self._summary["components"])]

    def _repr_(self) -> str:
        terms = (
            f"{c.multiplicity()}*{c.dimension()}" if c.multiplicity() > 1 else f"{c.dimension()}"
            for c in self._components
        )
        return f"Decomposition {self._summary['degree']} = {' + '.join(terms)}"

    def _render(self, format: str, name: str | None = None) -> str:
        return str(self._group.call("split/render", format=format, name=name)["text"]).strip()

    def _latex_(self) -> str:
        return self._render("math")

    def _repr_latex_(self) -> str | None:
        """Show the table in Jupyter, unless it is too long to typeset."""
        coefficients = int(self._summary["rank"]) * sum(self.multiplicities())
        if not self._is_listed:
            coefficients = 10 * len(self._components)
        return f"$\\displaystyle {self._latex_()}$" if coefficients <= 2000 else None

    def _rich_repr_(self, display_manager: Any, **options: Any) -> Any:
        """Do the same under Sage's own kernel, unless ``%display`` has chosen a form."""
        output = display_manager.types.OutputHtml
        typeset = output in display_manager.supported_output()
        if typeset and display_manager.preferences.text is None and (table := self._repr_latex_()):
            return output(html.escape(table))
        return None

    def table(self, format: str = "text", name: str | None = None) -> str:
        """
        Return the table of projectors, as the command line prints it.

        INPUT:

        - ``format`` -- ``"text"``, ``"latex"`` (a whole document) or ``"gap"``
        - ``name`` -- the group's name, for the heading

        EXAMPLES::

            sage: from permsplit import split
            sage: "3 = 1 + 2" in split(SymmetricGroup(3)).table()
            True
        """
        return self._render(format, name)

    def group(self) -> Any:
        """
        Return the group that acts.

        A pickle keeps a permutation group, as a Sage group. Of any other group it keeps only the
        image: on the domain, or as matrices in libgap.

        EXAMPLES::

            sage: from permsplit import split
            sage: split([[2, 3, 1]]).group()
            Permutation Group with generators [(1,2,3)]
        """
        return self._action.group

    def domain(self) -> tuple[Any, ...]:
        """
        Return the points, in the order of the rows of every N x N matrix.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(SymmetricGroup(3), [[1, 2], [1, 3], [2, 3]], "OnSets").domain()
            ((1, 2), (1, 3), (2, 3))
        """
        return self._points.labels

    def permutation_matrix(self, g: Any) -> Any:
        """
        Return the N x N matrix of the group element ``g``, which is sparse if it is monomial.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(SymmetricGroup(3)).permutation_matrix((1, 2, 3))
            [0 1 0]
            [0 0 1]
            [1 0 0]
        """
        elements = self._elements([g])
        if self._group._on is not None:
            elements = self._group.call("group/generators", elements=elements)["generators"]
        return linear.decode(elements[0])

    def error_bits(self) -> Any:
        """
        Return the b for which the result is wrong with a probability below 2^-b, for any group.

        It is infinite if the result is proved. It is 0 for one with no guarantee, which comes with
        a warning.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(SymmetricGroup(3)).error_bits()
            +Infinity
        """
        is_proved = self._summary["proof"] == "proved"
        return infinity if is_proved else Integer(self._summary.get("error_bits", 0))

    def algebra(self) -> Any:
        """
        Return the centralizer algebra, over ``QQ`` or else the universal cyclotomic field.

        It is the parent of all projectors but the rare ones that need ``QQbar``.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(CyclicPermutationGroup(3)).algebra()
            Centralizer algebra of degree 3 and rank 3 over Universal Cyclotomic Field
        """
        return self._algebra

    def components(self) -> list[Component]:
        """
        Return one component for each irreducible that occurs, in ascending dimension.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(graphs.StarGraph(4)).components()
            [Component of dimension 1 and multiplicity 2,
             Component of dimension 3 and multiplicity 1]
        """
        return list(self._components)

    def dimensions(self) -> list[Any]:
        """
        Return the dimension of each of :meth:`projectors`.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(graphs.StarGraph(4)).dimensions()
            [1, 1, 3]
        """
        return [c.dimension() for c in self._components for _ in range(c.multiplicity())]

    def multiplicities(self) -> list[Any]:
        """
        Return the multiplicity of each of :meth:`components`.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(graphs.StarGraph(4)).multiplicities()
            [2, 1]
        """
        return [c.multiplicity() for c in self._components]

    def projectors(self) -> list[Any]:
        """
        Return Hermitian, mutually orthogonal, primitive idempotents that sum to the identity.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(SymmetricGroup(3)).projectors()
            [1/3*A[1] + 1/3*A[2], 2/3*A[1] - 1/3*A[2]]
        """
        return [e for c in self._components for e in c.projectors()]

    def isotypic_projectors(self) -> list[Any]:
        """
        Return the central idempotent of each of :meth:`components`.

        EXAMPLES::

            sage: from permsplit import split
            sage: [e.trace() for e in split(graphs.StarGraph(4)).isotypic_projectors()]
            [2, 3]
        """
        return [c.isotypic_projector() for c in self._components]

    def rational_components(self) -> list[RationalComponent]:
        """
        Return the decomposition over ``QQ``, in which Galois conjugate components are merged.

        EXAMPLES::

            sage: from permsplit import split
            sage: split(CyclicPermutationGroup(5)).rational_components()
            [Rational component of dimension 1 and multiplicity 1,
             Rational component of dimension 4 and multiplicity 1]
        """
        found = self._group.call("split/rational")["components"]
        return [RationalComponent(self, *listed, self._components) for listed in enumerate(found)]

    def real_components(self) -> list[RealComponent]:
        """
        Return the decomposition over the reals, in which conjugate components are merged.

        EXAMPLES::

            sage: from permsplit import split
            sage: [c.dimension() for c in split(CyclicPermutationGroup(5)).real_components()]
            [1, 2, 2]
        """
        found = self._group.call("split/real")["components"]
        return [RealComponent(self, *listed, self._components) for listed in enumerate(found)]

    def change_of_basis(self) -> tuple[Any, Any]:
        """
        Return T and its inverse, such that T^-1 P(g) T is block diagonal for every g.

        The blocks are those of each component's :meth:`~Component.representation`, as often as
        its multiplicity.

        EXAMPLES::

            sage: from permsplit import split
            sage: dec = split(SymmetricGroup(4))
            sage: T, inverse = dec.change_of_basis()
            sage: g = dec.group()((1, 2, 4))
            sage: blocks = [c.representation()(g) for c in dec.components()]
            sage: inverse * dec.permutation_matrix(g) * T == block_diagonal_matrix(blocks)
            True
        """
        found = self._group.call("split/changeOfBasis", packed=True)
        return numbers.decode_matrix(found["matrix"]), numbers.decode_matrix(found["inverse"])

    def plan(self) -> str:
        """
        Return a sentence that says which way the split took, and why.

        EXAMPLES::

            sage: from permsplit import split
            sage: split([[2, -1]]).plan()
            'split each type of orbit once, because there are signs or phases'
        """
        return self._group.plan()

    def search_trace(self) -> list[dict[str, Any]]:
        """
        Return the steps of the Gröbner search, as the protocol gives them.

        EXAMPLES::

            sage: from permsplit import split
            sage: steps = split(graphs.PetersenGraph(), method="literal").search_trace()
            sage: [step["dimension"] for step in steps if step["solutions"]]
            [1, 4, 5]
        """
        return list(self._group.call("split/trace")["steps"])

    def document(self) -> dict[str, Any]:
        """
        Return the result document, which ``json.dump`` writes as ``permsplit verify`` reads it.

        For one orbit of rank above 2000 it stops at the central projectors.

        EXAMPLES::

            sage: from permsplit import split
            sage: document = split(SymmetricGroup(3), method="spectral").document()
            sage: document["format"], document["method"], document["proof"]
            ('permsplit/1', 'spectral', 'proved')
        """
        return deepcopy(dict(self._document))

    def verify(self) -> bool:
        """
        Check the result again, exactly; return ``True`` or raise ``WrongResultError``.

        EXAMPLES::

            sage: from permsplit import split
            sage: loads(dumps(split(MathieuGroup(11)))).verify()
            True
        """
        return bool(self._group.call("group/verify", result=self._document)["verified"])
