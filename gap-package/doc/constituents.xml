<Chapter Label="Constituents"><Heading>Using the pieces</Heading>

A request whose answer would have more than 25 million entries is refused at once, with its size and
a cheaper alternative.

<Section Label="Subspaces"><Heading>Subspaces, matrices and characters</Heading>

<ManSection>
<Oper Name="IrreducibleSubspace" Arg="dec, i"/>
<Oper Name="IrreducibleBasis" Arg="dec, i"/>
<Oper Name="IsotypicSubspace" Arg="dec, c"/>
<Oper Name="IsotypicBasis" Arg="dec, c"/>
<Description>
Irreducible <A>i</A> or isotypic component <A>c</A>, as a space of row vectors over
<C>Cyclotomics</C>, and as a plain list of basis vectors. The basis
<M>B</M> of any copy of a constituent has <M>B P(g) = M(g) B</M>, for the matrices <M>M(g)</M> of
<Ref Oper="ConstituentRepresentation"/>.
<Example><![CDATA[
gap> 
gap> S5 := SymmetricGroup(5);;
gap> dec := SplitPermutationRepresentation(S5, Arrangements([1 .. 5], 2),
>                                          OnTuples);
<decomposition 20 = 1 + 2*4 + 5 + 6>
gap> V := IrreducibleSubspace(dec, 2);;
gap> Dimension(V);
4
gap> IsSubspace(IsotypicSubspace(dec, 2), V);
true
]]></Example>
</Description>
</ManSection>

<ManSection>
<Oper Name="IrreducibleProjection" Arg="dec, i, v"/>
<Oper Name="IsotypicProjection" Arg="dec, c, v"/>
<Description>
The product of the row vector <A>v</A> of cyclotomics and a projector, with no <M>N \times N</M>
matrix.
<Example><![CDATA[
gap> 
gap> IrreducibleProjection(dec, 2, [1 .. 20]) in V;
true
gap> Set(IsotypicProjection(dec, 1, [1 .. 20]));
[ 21/2 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Oper Name="ConstituentRepresentation" Arg="dec, c"/>
<Oper Name="ConstituentMatrices" Arg="dec, c, elements"/>
<Description>
Constituent <A>c</A> as a homomorphism from the group onto a group of <M>d \times d</M> matrices, and
the images of a list of group elements. Each image is computed directly, with no <M>N \times N</M>
matrix and no word in the generators.
<Example><![CDATA[
gap> 
gap> rho := ConstituentRepresentation(dec, 4);;
gap> DimensionsMat((1, 2, 3) ^ rho);
[ 6, 6 ]
gap> ((1, 2) * (2, 3, 4)) ^ rho = (1, 2) ^ rho * (2, 3, 4) ^ rho;
true
gap> Size(Image(rho));
120
]]></Example>
</Description>
</ManSection>

<ManSection>
<Attr Name="BlockDiagonalizingMatrices" Arg="dec"/>
<Description>
A record with the <C>matrix</C> <M>T</M> and its <C>inverse</C>, for which every
<M>T^{{-1}} P(g) T</M> is block diagonal. It has the block <M>M(g)</M> for each irreducible, in order.
<Example><![CDATA[
gap> 
gap> T := BlockDiagonalizingMatrices(dec);;
gap> P := PermutationMat(ActionPermutation(dec, (1, 2)), 20);;
gap> T.inverse * P * T.matrix = DirectSumMat(List(ConstituentNumbers(dec),
>      c -> (1, 2) ^ ConstituentRepresentation(dec, c)));
true
]]></Example>
</Description>
</ManSection>

<ManSection>
<Oper Name="ConstituentCharacterValues" Arg="dec, g"/>
<Attr Name="ConstituentCharacters" Arg="dec"/>
<Description>
The value of each constituent's character at the group element <A>g</A>, which needs nothing of
&GAP;; and the characters as class functions, for which &GAP; computes the conjugacy classes, but
not the irreducible characters.
<Example><![CDATA[
gap> 
gap> ConstituentCharacterValues(dec, (1, 2));
[ 1, 2, 1, 0 ]
gap> IsSubset(Irr(S5), ConstituentCharacters(dec));
true
]]></Example>
</Description>
</ManSection>

</Section>

<Section Label="Blocks"><Heading>Blocks of invariant matrices</Heading>

The centralizer algebra is isomorphic to a sum of full matrix algebras, one of size
<M>k \times k</M> for each constituent. In this section <A>x</A> is an element with cyclotomic
coefficients, or a list that <Ref Oper="CentralizerAlgebraElement"/> takes, or a sparse matrix. Where
the orbitals are not listed, elements go in and come out as <M>N \times N</M> matrices: see
<Ref Filt="IsProjectorCombination"/>.

<ManSection>
<Oper Name="ConstituentMatrixUnits" Arg="dec, c"/>
<Description>
A record with the <M>k \times k</M> matrix <C>units</C> <M>e_{{ij}}</M> of constituent <A>c</A>, and
the positive scalars <C>gram</C>, <M>g_i</M>. The <M>e_{{ii}}</M> are the projectors,
<M>e_{{ij}} e_{{jl}} = e_{{il}}</M>, and the conjugate transpose of <M>e_{{ij}}</M> is
<M>(g_i / g_j) e_{{ji}}</M>.
<Example><![CDATA[
gap> 
gap> u := ConstituentMatrixUnits(dec, 2).units;;
gap> u[1][2] * u[2][1] = IrreducibleProjectors(dec)[2];
true
]]></Example>
</Description>
</ManSection>

<ManSection>
<Oper Name="CentralizerBlocks" Arg="dec, x"/>
<Oper Name="CentralizerElementByBlocks" Arg="dec, blocks"/>
<Oper Name="OrthonormalCentralizerBlocks" Arg="dec, x"/>
<Description>
The isomorphism, which gives the exact coordinates of <A>x</A> in the matrix units, and its inverse.
The third operation scales the blocks by the square roots of the Gram scalars, so that a Hermitian
element has Hermitian blocks; each is a record with a <C>real</C> and an <C>imaginary</C> matrix of
floats.
<Example><![CDATA[
gap> 
gap> x := OrbitalBasis(dec)[3];;
gap> List(CentralizerBlocks(dec, x), Length);
[ 1, 2, 1, 1 ]
gap> CentralizerElementByBlocks(dec, CentralizerBlocks(dec, x)) = x;
true
gap> OrthonormalCentralizerBlocks(dec, x)[1];
rec( imaginary := [ [ 0. ] ], real := [ [ 1. ] ] )
]]></Example>
</Description>
</ManSection>

<ManSection>
<Oper Name="CentralizerSpectrum" Arg="dec, x"/>
<Oper Name="BlockCharacteristicPolynomials" Arg="dec, x"/>
<Description>
The exact spectrum of the <M>N \times N</M> matrix of <A>x</A>, and the characteristic polynomial of
each of its blocks. The spectrum is a list of pairs of an eigenvalue and its multiplicity. Where a
block's polynomial does not split over the field of its coefficients, a monic irreducible factor
stands for all its roots.
<Example><![CDATA[
gap> 
gap> petersen := SplitPermutationRepresentation(S5,
>                  Combinations([1 .. 5], 2), OnSets);;
gap> CentralizerSpectrum(petersen, OrbitalBasis(petersen)[3]);
[ [ 3, 1 ], [ -2, 4 ], [ 1, 5 ] ]
]]></Example>
</Description>
</ManSection>

</Section>

<Section Label="Schemes"><Heading>Association schemes</Heading>

<ManSection>
<Attr Name="SchemeCharacterTable" Arg="dec"/>
<Attr Name="SchemeEigenmatrices" Arg="dec"/>
<Attr Name="SchemeKreinParameters" Arg="dec"/>
<Description>
The character table has the trace of the block of <M>A_r</M> in constituent <M>c</M> at
<M>(c, r)</M>. The other two need a commutative algebra, with the projectors <M>E_i</M>. The
eigenmatrices are a record of <C>P</C> and <C>Q</C>: <M>A_r</M> is the sum of the
<M>P_{{ir}} E_i</M>, and <M>N E_i</M> that of the <M>Q_{{ri}} A_r</M>. For the Krein parameters
<C>q</C>, the coefficient of <M>E_l</M> in <M>N</M> times the entrywise product of <M>E_i</M> and
<M>E_j</M> is <C>q[i][j][l]</C>.
<Example><![CDATA[
gap> 
gap> Display(SchemeEigenmatrices(petersen).P);
[ [   1,   6,   3 ],
  [   1,   1,  -2 ],
  [   1,  -2,   1 ] ]
gap> SchemeKreinParameters(petersen)[2][2];
[ 4, 2/9, 20/9 ]
]]></Example>
</Description>
</ManSection>

</Section>
</Chapter>
