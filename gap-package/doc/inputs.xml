<Chapter Label="Inputs"><Heading>Other inputs, and other bases</Heading>

<Section Label="Descriptions"><Heading>A small group on a large space</Heading>

The option <C>on</C> replaces the given action by one that is made from it, without listing it in
&GAP;: <C>"subsets:K"</C>, <C>"arrangements:K"</C>, <C>"tuples:K"</C>, <C>"monomials:D"</C>,
<C>"wedge:K"</C>, <C>"words:Q"</C> or <C>"regular"</C>. <C>K</C> and <C>D</C> may be a range such as
<C>0-4</C>. <Ref Attr="ActionDomain"/> then says what each basis vector stands for. Matrices over a
finite field need <C>"vectors"</C>, <C>"lines"</C>, or a vector for its orbit.
<Example><![CDATA[
gap> ring := SplitPermutationRepresentation(DihedralGroup(IsPermGroup, 20) : on := "words:2");
<decomposition 1024 = 78*1 + 30*1 + 42*1 + 58*1 + 99*2 + 99*2 + 105*2 + 105*2>
gap> ActionDomain(ring)[2];
[ 1, 1, 1, 1, 1, 1, 1, 1, 1, 2 ]
gap> SplitPermutationRepresentation(GL(3, 2) : on := "lines");
<decomposition 7 = 1 + 6>
]]></Example>

<ManSection>
<Filt Name="IsProjectorCombination" Arg="obj" Type="Category"/>
<Description>
The orbitals are not listed where several orbits have a rank above 2000, or the representation is not
by permutations. The projectors are then in this category. They have the arithmetic of
<Ref Filt="IsCentralizerElement"/>, <C>Trace</C>, <Ref Oper="ProjectorRows"/> and
<Ref Oper="ProjectorMatrix"/>. <C>Z3</C> is the third isotypic projector, and <C>E3_2</C> the
projector onto its second copy.
<P/>
The operations of Section <Ref Sect="Blocks"/> then take any invariant matrix, also a <E>sparse</E> one:
a record of its <C>width</C>, and for each row its <C>columns</C> and <C>entries</C>.
<Ref Oper="ConstituentMatrixUnits"/> and <Ref Oper="CentralizerElementByBlocks"/> give
<M>N \times N</M> matrices. With the option <C>sparse</C> these, the exact blocks and the bases come in
that form.
<Example><![CDATA[
gap> E1 := IrreducibleProjectors(ring)[1];; Z1 := IsotypicProjectors(ring)[1];;
gap> (Z1 - E1) ^ 2 + 3 * E1 * Z1;
Z1+2*E1_1
gap> Trace(last);
80
gap> IrreducibleBasis(ring, 1 : sparse).columns;
[ [ 1 ] ]
gap> CentralizerSpectrum(ring, 3 * E1);
[ [ 3, 1 ], [ 0, 1023 ] ]
]]></Example>
</Description>
</ManSection>

</Section>

<Section Label="Matrices"><Heading>Signs, phases and matrices</Heading>

<Ref Func="SplitPermutationRepresentation"/> also takes a finite group of matrices over the
cyclotomics, or a homomorphism to one. Projectors and bases are in its own coordinates. With the
arguments <A>G</A>, <A>H</A>, <A>chi</A> it splits the representation that is induced from the linear
character <A>chi</A> of <A>H</A>, on <C>RightTransversal(<A>G</A>, <A>H</A>)</C>.
<Example><![CDATA[
gap> hexagon := Group([[0, 1], [-1, -1]], [[0, 1], [1, 0]]);;
gap> SplitPermutationRepresentation(hexagon : on := "monomials:3");
<decomposition 4 = 1 + 1 + 2>
gap> A5 := AlternatingGroup(5);; C5 := Subgroup(A5, [(1, 2, 3, 4, 5)]);;
gap> SplitPermutationRepresentation(A5, C5, First(Irr(C5), chi -> Order(chi) = 5));
<decomposition 12 = 3 + 4 + 5>
]]></Example>

If the matrices are not unitary, the adjoints of <Ref Oper="ConstituentMatrixUnits"/> and
<Ref Oper="OrthonormalCentralizerBlocks"/> are those for an invariant form.
<Example><![CDATA[
gap> cube := SplitPermutationRepresentation(hexagon : on := "tuples:3");
<decomposition 8 = 1 + 1 + 3*2>
gap> swap := PermutationMat((2, 3)(6, 7), 8);;
gap> CentralizerElementByBlocks(cube, CentralizerBlocks(cube, swap)) = swap;
true
gap> u := ConstituentMatrixUnits(cube, 3).units;;
gap> u[1][2] * u[2][1] = ProjectorMatrix(IrreducibleProjectors(cube)[3]);
true
]]></Example>

</Section>

<Section Label="Coherent"><Heading>Algebras with no group</Heading>

<ManSection>
<Func Name="SplitCoherentAlgebra" Arg="data[, options]"/>
<Description>
Returns the decomposition of an association scheme or a coherent configuration. <A>data</A> is its
matrix of relations, or a record with one of the components <C>relations</C>,
<C>collapsed_adjacency</C>, <C>intersection_matrices</C> and <C>intersection_array</C>. With the option
<C>closure</C>, any matrix of integers stands for its coherent closure. What needs a group or points
says so. A table that is accepted is only feasible: there may be no scheme that has it.
<Example><![CDATA[
gap> SplitCoherentAlgebra(rec(intersection_array := [[3, 2], [1, 1]]));
<decomposition 10 = 1 + 4 + 5>
gap> SplitCoherentAlgebra([[0, 1, 0], [1, 0, 1], [0, 1, 0]] : closure);
<decomposition 3 = 2*1 + 1>
]]></Example>
</Description>
</ManSection>

</Section>

<Section Label="Bases"><Heading>Real forms and small numbers</Heading>

The bases, <Ref Oper="ConstituentMatrices"/> and <Ref Oper="ConstituentRepresentation"/> take the option
<C>basis</C>. <C>"integral"</C> is a reduced basis of an invariant lattice, and <C>"orthogonal"</C> is
exact with no square roots. <C>"unitary"</C> gives records of the <C>real</C> and <C>imaginary</C> parts
in floating point.
<P/>
They also take the option <C>real</C>, as do <Ref Oper="CentralizerBlocks"/> and
<Ref Oper="OrthonormalCentralizerBlocks"/>. A constituent whose indicator is not 1 then has twice the
dimension, and a conjugate pair has one block.

<ManSection>
<Attr Name="RealConstituents" Arg="dec"/>
<Description>
The constituents over the reals, as records with <C>members</C>, <C>dimension</C>, <C>multiplicity</C>,
<C>indicator</C>, <C>central</C> and <C>projectors</C>, like those of <Ref Attr="RationalConstituents"/>.
<Example><![CDATA[
gap> turn := SplitPermutationRepresentation(Group((1, 2, 3, 4)));;
gap> List(RealConstituents(turn), c -> c.members);
[ [ 1 ], [ 2 ], [ 3, 4 ] ]
gap> TraceMat(ConstituentMatrices(turn, 3, [(1, 3)(2, 4)] : real, basis := "integral")[1]);
-2
]]></Example>
</Description>
</ManSection>

</Section>

<Section Label="Guarantee"><Heading>The guarantee</Heading>

<ManSection>
<Attr Name="OrbitalErrorBits" Arg="cfg"/>
<Description>
The orbitals, and all that rests on them, are wrong with a probability below <M>2^{-b}</M> for this
<M>b</M>, whatever the group. It is <K>infinity</K> if they are proved. It is 0 for a result with no
guarantee, which comes with a warning; the option <C>prove</C> proves it.
<Example><![CDATA[
gap> OrbitalErrorBits(turn);
infinity
]]></Example>
</Description>
</ManSection>

</Section>

</Chapter>
