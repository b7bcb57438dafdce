# A decomposition, and what is derived from it. An "irreducible" is one summand; a "constituent"
# is one isomorphism type of summands, whose copies make an isotypic component.

DeclareCategory("IsPermutationDecomposition", IsOrbitalConfiguration);
DeclareGlobalFunction("SplitPermutationRepresentation");
DeclareGlobalFunction("SplitCoherentAlgebra");
DeclareAttribute("PermutationDecomposition", IsPermGroup);
DeclareAttribute("PermutationDecomposition", IsGeneralMapping);

DeclareAttribute("IrreducibleDimensions", IsPermutationDecomposition);
DeclareAttribute("IrreducibleProjectors", IsPermutationDecomposition);
DeclareAttribute("IsotypicProjectors", IsPermutationDecomposition);
DeclareAttribute("ConstituentNumbers", IsPermutationDecomposition);
DeclareAttribute("ConstituentDimensions", IsPermutationDecomposition);
DeclareAttribute("ConstituentMultiplicities", IsPermutationDecomposition);
DeclareAttribute("ConstituentIndicators", IsPermutationDecomposition);
DeclareAttribute("RationalConstituents", IsPermutationDecomposition);
DeclareAttribute("RealConstituents", IsPermutationDecomposition);
DeclareAttribute("SplittingPlan", IsPermutationDecomposition);
DeclareAttribute("GroebnerSearchTrace", IsPermutationDecomposition);
DeclareOperation("DecompositionLaTeX", [IsPermutationDecomposition]);

DeclareOperation("IrreducibleBasis", [IsPermutationDecomposition, IsInt]);
DeclareOperation("IrreducibleSubspace", [IsPermutationDecomposition, IsInt]);
DeclareOperation("IrreducibleProjection", [IsPermutationDecomposition, IsInt, IsList]);
DeclareOperation("IsotypicBasis", [IsPermutationDecomposition, IsInt]);
DeclareOperation("IsotypicSubspace", [IsPermutationDecomposition, IsInt]);
DeclareOperation("IsotypicProjection", [IsPermutationDecomposition, IsInt, IsList]);
DeclareOperation("ConstituentRepresentation", [IsPermutationDecomposition, IsInt]);
DeclareOperation("ConstituentMatrices", [IsPermutationDecomposition, IsInt, IsList]);
DeclareAttribute("BlockDiagonalizingMatrices", IsPermutationDecomposition);
DeclareOperation("ConstituentCharacterValues", [IsPermutationDecomposition, IsObject]);
DeclareAttribute("ConstituentCharacters", IsPermutationDecomposition);

DeclareOperation("ConstituentMatrixUnits", [IsPermutationDecomposition, IsInt]);
DeclareOperation("CentralizerBlocks", [IsPermutationDecomposition, IsObject]);
DeclareOperation("CentralizerElementByBlocks", [IsPermutationDecomposition, IsList]);
DeclareOperation("OrthonormalCentralizerBlocks", [IsPermutationDecomposition, IsObject]);
DeclareOperation("BlockCharacteristicPolynomials", [IsPermutationDecomposition, IsObject]);
DeclareOperation("CentralizerSpectrum", [IsPermutationDecomposition, IsObject]);

DeclareAttribute("SchemeCharacterTable", IsPermutationDecomposition);
DeclareAttribute("SchemeEigenmatrices", IsPermutationDecomposition);
DeclareAttribute("SchemeKreinParameters", IsPermutationDecomposition);
