<Chapter Label="Numerical"><Heading>In floating point</Heading>

<Section Label="Adapted"><Heading>Symmetry-adapted bases</Heading>

<ManSection>
<Oper Name="SymmetryAdaptedComponents" Arg="dec"/>
<Oper Name="SymmetryAdaptedBasis" Arg="dec"/>
<Oper Name="SymmetryAdaptedBlocks" Arg="dec, mat"/>
<Oper Name="SymmetryAdaptedLift" Arg="dec, c, vectors"/>
<Description>
The orthonormal basis <M>U</M> has its columns by component and then by copy, and all copies share
their matrices. Each component is a record with <C>dimension</C>, <C>multiplicity</C>,
<C>block_size</C>, <C>repeats</C>, <C>members</C>, <C>indicator</C>, and its <C>character</C> at the
generators.
<P/>
<Ref Oper="SymmetryAdaptedBlocks"/> gives the block of an invariant matrix in each component, without
building <M>U</M>. <Ref Oper="SymmetryAdaptedLift"/> takes each row of <A>vectors</A> from block
<A>c</A> to the whole space, and so takes eigenvectors to eigenvectors. The option <C>partner</C>
chooses one of the block's repeats.
<P/>
Matrices are records of their <C>real</C> and <C>imaginary</C> parts. One that is given may also be a
plain or a sparse matrix, of floats or cyclotomics. All four take the option <C>real</C>, and the last
three <C>sparse</C>.
<Example><![CDATA[
gap> triangle := SplitPermutationRepresentation(Group((1, 2, 3)));;
gap> List(SymmetryAdaptedComponents(triangle : real), c -> c.block_size);
[ 1, 2 ]
gap> blocks := SymmetryAdaptedBlocks(triangle, [[0, 1, 1], [1, 0, 1], [1, 1, 0]]);;
gap> List(blocks, block -> Int(Round(block.real[1][1])));
[ 2, -1, -1 ]
gap> List(SymmetryAdaptedLift(triangle, 1, [[1]]).real[1], x -> Int(Round(3 * x ^ 2)));
[ 1, 1, 1 ]
gap> Length(SymmetryAdaptedBasis(triangle).real);
3
]]></Example>
</Description>
</ManSection>

</Section>

<Section Label="Programs"><Heading>Semidefinite programs</Heading>

<ManSection>
<Func Name="ReduceSemidefiniteProgram" Arg="problem, output[, generators]"/>
<Func Name="LiftSemidefiniteSolution" Arg="problem, solution, output[, generators]"/>
<Description>
The first reduces the program in the file <A>problem</A>, in SDPA's sparse format, by its symmetry. It
returns a record with the blocks and constraints <C>before</C> and <C>after</C>. The second lifts a
<A>solution</A> of the reduced program, in CSDP's format. It refuses one that misses an equation by more
than the option <C>tolerance</C>, by default <C>1.e-4</C>, times its terms. <A>generators</A> take the place of the
search: lists of images of the rows of all blocks, which may have signs.
<Example><![CDATA[
gap> file := Filename(DirectoryTemporary(), "edge.dat-s");;
gap> FileString(file, "1\n1\n2\n1\n0 1 1 2 1\n1 1 1 1 1\n1 1 2 2 1\n");;
gap> ReduceSemidefiniteProgram(file, Concatenation(file, ".small")).after;
rec( blocks := [ -2 ], constraints := 1 )
]]></Example>
</Description>
</ManSection>

</Section>

</Chapter>
