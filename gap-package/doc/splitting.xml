<Chapter Label="Splitting"><Heading>Splitting a representation</Heading>

<Section Label="Conventions"><Heading>Conventions</Heading>

A group acts on the points <M>1, \ldots, N</M>, and on row vectors by the matrices <M>P(g)</M> of
<C>PermutationMat</C>. Its orbits on ordered pairs of points are the <E>orbitals</E>, and their
number <M>R</M> is the rank. Their 0/1 matrices <M>A_1, \ldots, A_R</M> are a basis of the
<E>centralizer algebra</E>, the matrices that commute with every <M>P(g)</M>. A projector is held
as its <M>R</M> coefficients in that basis, so the degree may be in the millions.
<P/>
An <E>irreducible</E> is one summand of the representation over the complex numbers. A
<E>constituent</E> is an isomorphism type of summands, with a dimension <M>d</M> and a multiplicity
<M>k</M>; its <M>k</M> copies make an <E>isotypic component</E>. Both are listed by ascending
dimension, the trivial one first. An argument <A>i</A> counts irreducibles, and <A>c</A> counts
constituents.

</Section>

<Section Label="Decompositions"><Heading>Decompositions</Heading>

<ManSection>
<Func Name="SplitPermutationRepresentation" Arg="G[, n]"/>
<Func Name="SplitPermutationRepresentation" Arg="G, domain[, action]" Label="for a domain"/>
<Func Name="SplitPermutationRepresentation" Arg="G, H" Label="for a subgroup"/>
<Func Name="SplitPermutationRepresentation" Arg="hom[, n]" Label="for a homomorphism"/>
<Filt Name="IsPermutationDecomposition" Arg="obj" Type="Category"/>
<Description>
Returns the decomposition of a permutation representation, which need be neither transitive nor
faithful. It is that of
<List>
<Item>the permutation group <A>G</A> on <C>[1 .. <A>n</A>]</C>, by default up to its largest moved
point;</Item>
<Item>any group <A>G</A> on the list or collection <A>domain</A>, by default with
<C>OnPoints</C>; point <M>i</M> is the <M>i</M>-th element of <A>domain</A>;</Item>
<Item>any group <A>G</A> on the right cosets of its subgroup <A>H</A>; or</Item>
<Item>the source of <A>hom</A>, an action homomorphism or another homomorphism to a permutation
group. An external set stands for its action homomorphism.</Item>
</List>
Only the generators are used, and the order if &GAP; knows it: no stabilizer chain is built. The
coset action alone needs membership in <A>H</A>, and also in <A>G</A> unless that is the
<C>Parent</C> of <A>H</A>.
<Example><![CDATA[
gap> 
gap> M22 := MathieuGroup(22);;
gap> rest := First(Orbits(Stabilizer(M22, [1, 2, 3], OnTuples)),
>                  orbit -> Length(orbit) = 3);;
gap> halves := Orbit(M22, [[1, 2, 3], Set(rest)], OnSetsSets);;
gap> big := SplitPermutationRepresentation(M22, halves, OnSetsSets);
<decomposition 770 = 1 + 21 + 2*55 + 99 + 154 + 385>
gap> V := GF(3) ^ 3;;
gap> SplitPermutationRepresentation(SL(3, 3), NormedRowVectors(V), OnLines);
<decomposition 13 = 1 + 12>
gap> A5 := AlternatingGroup(5);;
gap> SplitPermutationRepresentation(A5, SylowSubgroup(A5, 5));
<decomposition 12 = 1 + 3 + 3 + 5>
]]></Example>
Options follow a colon, or come as a record after the other arguments.
<List>
<Mark><C>method</C></Mark>
<Item><C>"auto"</C>, the default; <C>"groebner"</C>, the paper's search on blocks found by linear
algebra; <C>"spectral"</C>, minimal polynomials alone; or <C>"literal"</C>, the search as printed,
whose time is exponential in the rank.</Item>
<Mark><C>prove</C></Mark>
<Item>Prove the orbitals whatever it costs; see <Ref Attr="OrbitalProofStatus"/>.</Item>
<Mark><C>seed</C></Mark>
<Item>The seed of all random choices, by default 0. The same seed gives the same result.</Item>
<Mark><C>search_budget</C></Mark>
<Item>How many elements are tried to split a repeated constituent over each field, before a larger
field is taken.</Item>
<Mark><C>groebner_budget</C></Mark>
<Item>A bound on the work for one Gröbner basis.</Item>
</List>
<Example><![CDATA[
gap> 
gap> SplitPermutationRepresentation(A5, 7 : method := "spectral", prove);
<decomposition 7 = 3*1 + 4>
]]></Example>
<C>Display</C> prints the decomposition as the paper does.
<Example><![CDATA[
gap> 
gap> pairs := Combinations([1 .. 5], 2);;
gap> Display(SplitPermutationRepresentation(A5, pairs, OnSets));
Degree: 10. Rank: 3. Orbitals: proved.
Suborbit lengths: 1, 6, 3
10 = 1 + 4 + 5

1: multiplicity 1, real, over Q
  B[1] = 1/10*(A1 + A2 + A3)

4: multiplicity 1, real, over Q
  B[4] = 2/5*(A1 + 1/6*A2 - 2/3*A3)

5: multiplicity 1, real, over Q
  B[5] = 1/2*(A1 - 1/3*A2 + 1/3*A3)
]]></Example>
</Description>
</ManSection>

<ManSection>
<Attr Name="PermutationDecomposition" Arg="obj"/>
<Description>
Stores the result of <Ref Func="SplitPermutationRepresentation"/> for a permutation group or a
homomorphism that is given alone and without options.
<Example><![CDATA[
gap> 
gap> SplitPermutationRepresentation(A5);;
gap> HasPermutationDecomposition(A5);
true
]]></Example>
</Description>
</ManSection>

<ManSection>
<Attr Name="IrreducibleDimensions" Arg="dec"/>
<Attr Name="ConstituentNumbers" Arg="dec"/>
<Description>
For each irreducible, its dimension, and the constituent of which it is a copy.
<Example><![CDATA[
gap> 
gap> IrreducibleDimensions(big);
[ 1, 21, 55, 55, 99, 154, 385 ]
gap> ConstituentNumbers(big);
[ 1, 2, 3, 3, 4, 5, 6 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Attr Name="ConstituentDimensions" Arg="dec"/>
<Attr Name="ConstituentMultiplicities" Arg="dec"/>
<Attr Name="ConstituentIndicators" Arg="dec"/>
<Description>
For each constituent, its dimension, its multiplicity, and its Frobenius-Schur indicator.
<Example><![CDATA[
gap> 
gap> Q8 := QuaternionGroup(8);;
gap> regular := SplitPermutationRepresentation(Q8, Q8, OnRight);
<decomposition 8 = 1 + 1 + 1 + 1 + 2*2>
gap> ConstituentMultiplicities(regular);
[ 1, 1, 1, 1, 2 ]
gap> ConstituentIndicators(regular);
[ 1, 1, 1, 1, -1 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Attr Name="IrreducibleProjectors" Arg="dec"/>
<Attr Name="IsotypicProjectors" Arg="dec"/>
<Description>
The projectors onto the irreducibles and onto the isotypic components, as elements of the
centralizer algebra (<Ref Sect="Elements"/>). Each list consists of Hermitian, mutually orthogonal
idempotents that sum to 1. The isotypic projectors are unique; those onto the copies of a repeated
constituent are a choice.
<Example><![CDATA[
gap> 
gap> e := IrreducibleProjectors(big)[2];;
gap> e * e = e;
true
gap> Trace(e);
21
gap> IsOne(Sum(IsotypicProjectors(big)));
true
]]></Example>
</Description>
</ManSection>

<ManSection>
<Attr Name="DecimalRootOfExtension" Arg="F"/>
<Description>
Coefficients are rationals and cyclotomics. In the rare case that no cyclotomic splitting of a
repeated constituent was found, those of its projectors lie in an <C>AlgebraicExtension</C>
<A>F</A> by a real number <M>t</M>, which is their <C>DefaultField</C>. This attribute is a string
with <M>t</M> to 30 digits. Where its polynomial has a degree above 2, each root has a field of its own,
and projectors over different fields can be multiplied but not added.
<P/>
Such a constituent has projectors, projections, characters and spectra,
but bases, matrices and blocks are refused; a larger <C>search_budget</C> may avoid the extension.
</Description>
</ManSection>

<ManSection>
<Attr Name="RationalConstituents" Arg="dec"/>
<Description>
The decomposition over the rationals: a record for each Galois orbit of constituents. It holds the
constituents as <C>members</C>, the <C>dimension</C> and <C>multiplicity</C> of the rational
representation that they make, the <C>central</C> projector onto all its copies, and the
<C>projectors</C> onto each copy, or <K>fail</K> where no rational ones are known. If
<C>proved</C> is <K>false</K>, the <C>schur_index</C> and the <C>dimension</C> may be multiples of
the true ones.
<Example><![CDATA[
gap> 
gap> cyclic := SplitPermutationRepresentation(Group((1, 2, 3, 4, 5)));
<decomposition 5 = 1 + 1 + 1 + 1 + 1>
gap> List(RationalConstituents(cyclic), c -> [c.members, c.central]);
[ [ [ 1 ], 1/5*A1+1/5*A2+1/5*A3+1/5*A4+1/5*A5 ], 
  [ [ 2, 3, 4, 5 ], 4/5*A1-1/5*A2-1/5*A3-1/5*A4-1/5*A5 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Attr Name="SplittingPlan" Arg="dec"/>
<Description>
A sentence that says which way the split took, and why.
<Example><![CDATA[
gap> 
gap> SplittingPlan(SplitPermutationRepresentation(Group([[0, 1], [-1, 0]])));
"split each type of orbit once, because there are signs or phases"
]]></Example>
</Description>
</ManSection>

<ManSection>
<Attr Name="GroebnerSearchTrace" Arg="dec"/>
<Description>
The steps of the Gröbner search. Each is a record with the <C>dimension</C> that was tried, the
orbitals whose coefficients were the <C>unknowns</C>, the Gröbner <C>basis</C> as strings, its
<C>modulus</C> (<K>fail</K> over the rationals), the <C>hilbert_dimension</C> (<K>fail</K> where
there is no solution), the number of <C>solutions</C>, and a <C>note</C> or <K>fail</K>.
<Example><![CDATA[
gap> 
gap> dec := SplitPermutationRepresentation(A5, pairs, OnSets
>                                          : method := "literal");;
gap> List(GroebnerSearchTrace(dec), step -> [step.dimension, step.solutions]);
[ [ 1, 1 ], [ 2, 0 ], [ 3, 0 ], [ 4, 1 ], [ 5, 1 ] ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Oper Name="DecompositionLaTeX" Arg="dec"/>
<Description>
The table of <C>Display</C> as the text of a &LaTeX; document, headed by the group's <C>Name</C> if
it has one.
<Log><![CDATA[
gap> FileString("m22.tex", DecompositionLaTeX(big));;
]]></Log>
</Description>
</ManSection>

</Section>
</Chapter>
