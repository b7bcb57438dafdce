# Checks of a decomposition by GAP's own matrices and characters. Each gives the names of the
# properties that fail, so the right answer is [ ].

PermSplitChecks := rec();

# Compares outputs up to white space. In one that is expected, a final "..." stands for any text.
PermSplitChecks.Agree := function(expected, found)
  local squeezed;
  squeezed := text -> Filtered(ReplacedString(text, "\\\n", ""), char -> not char in " \n");
  expected := squeezed(expected);
  if EndsWith(expected, "...") then
    return StartsWith(squeezed(found), expected{[1 .. Length(expected) - 3]});
  fi;
  return squeezed(found) = expected;
end;

PermSplitChecks.Failed := claims -> Filtered(Set(RecNames(claims)), name -> claims.(name) <> true);

PermSplitChecks.Matrices := function(dec, elements)
  return List(elements, g -> PermutationMat(ActionPermutation(dec, g), Length(ActionDomain(dec))));
end;

# The generator of an extension is real.
PermSplitChecks.Adjoint := matrix -> TransposedMat(List(matrix, row -> List(row, function(x)
  if IsCyc(x) then
    return ComplexConjugate(x);
  fi;
  return ObjByExtRep(FamilyObj(x), ComplexConjugate(ExtRepOfObj(x)));
end)));

# Identities of N x N matrices are tested on the rows of this matrix.
PermSplitChecks.Probe := function(degree)
  local source;
  if degree <= 30 then
    return IdentityMat(degree);
  fi;
  source := RandomSource(IsMersenneTwister, degree);
  return [List([1 .. degree], i -> Random(source, -10 ^ 6, 10 ^ 6))];
end;

PermSplitChecks.Projectors := function(dec)
  local probe, generators, projectors, matrices, numbers;
  probe := PermSplitChecks.Probe(Length(ActionDomain(dec)));
  generators := PermSplitChecks.Matrices(dec, GeneratorsOfGroup(ActingDomain(dec)));
  projectors := IrreducibleProjectors(dec);
  matrices := List(projectors, ProjectorMatrix);
  numbers := ConstituentNumbers(dec);
  return PermSplitChecks.Failed(rec(
    idempotent := ForAll(matrices, M -> probe * M * M = probe * M),
    hermitian := ForAll(matrices, M -> PermSplitChecks.Adjoint(M) = M),
    commuting := ForAll(matrices, M -> ForAll(generators, P -> probe * P * M = probe * M * P)),
    traces := List(matrices, TraceMat) = IrreducibleDimensions(dec),
    elementTraces := List(projectors, Trace) = IrreducibleDimensions(dec),
    orthogonal := ForAll(projectors, e -> e * e = e and Number(projectors, f -> not IsZero(e * f)) = 1),
    isotypic := List(Set(numbers), c -> Sum(projectors{Positions(numbers, c)}))
                = IsotypicProjectors(dec),
    complete := Sum(IsotypicProjectors(dec), e -> probe * ProjectorMatrix(e)) = probe));
end;

PermSplitChecks.Characters := function(dec)
  local G, points, character, irr, counts, found;
  G := ActingDomain(dec);
  points := [1 .. Length(ActionDomain(dec))];
  character := PermutationCharacter(G, points, {i, g} -> i ^ ActionPermutation(dec, g));
  irr := Filtered(Irr(G), chi -> ScalarProduct(chi, character) > 0);
  counts := List(irr, chi -> ScalarProduct(chi, character));
  found := List(ConstituentCharacters(dec), chi -> Position(irr, chi));
  if fail in found then
    return ["irreducible"];
  fi;
  return PermSplitChecks.Failed(rec(
    all := SortedList(found) = [1 .. Length(irr)],
    dimensions := List(irr{found}, Degree) = ConstituentDimensions(dec),
    multiplicities := counts{found} = ConstituentMultiplicities(dec),
    indicators := Indicator(CharacterTable(G), irr{found}, 2) = ConstituentIndicators(dec)));
end;

# A map of generators extends to a homomorphism exactly if it satisfies a presentation.
PermSplitChecks.Representations := function(dec)
  local G, generators, free, relators, classes, reps, images;
  G := ActingDomain(dec);
  generators := GeneratorsOfGroup(G);
  free := Range(IsomorphismFpGroupByGenerators(G, generators));
  relators := RelatorsOfFpGroup(free);
  free := FreeGeneratorsOfFpGroup(free);
  classes := List(ConjugacyClasses(CharacterTable(G)), Representative);
  reps := List([1 .. Length(ConstituentDimensions(dec))], c -> ConstituentRepresentation(dec, c));
  images := List(reps, rho -> GeneratorsOfGroup(Range(rho)));
  return PermSplitChecks.Failed(rec(
    relators := ForAll(images, M -> ForAll(relators, r -> IsOne(MappedWord(r, free, M)))),
    images := List(reps, rho -> List(generators, g -> Image(rho, g))) = images,
    products := List(reps, rho -> Image(rho, Product(generators))) = List(images, Product),
    characters := List(reps, rho -> List(classes, g -> TraceMat(Image(rho, g))))
                  = List(ConstituentCharacters(dec), ValuesOfClassFunction),
    bases := ForAll([1 .. Length(IrreducibleDimensions(dec))], function(i)
      local B;
      B := IrreducibleBasis(dec, i);
      return RankMat(B) = IrreducibleDimensions(dec)[i]
        and B * ProjectorMatrix(IrreducibleProjectors(dec)[i]) = B
        and List(PermSplitChecks.Matrices(dec, generators), P -> B * P)
            = List(images[ConstituentNumbers(dec)[i]], M -> M * B);
    end)));
end;

PermSplitChecks.BlockDiagonal := function(dec)
  local T, generators, blocks;
  T := BlockDiagonalizingMatrices(dec);
  generators := GeneratorsOfGroup(ActingDomain(dec));
  blocks := List(ConstituentNumbers(dec), c -> ConstituentMatrices(dec, c, generators));
  return PermSplitChecks.Failed(rec(
    inverse := IsOne(T.inverse * T.matrix),
    blocks := List(PermSplitChecks.Matrices(dec, generators), P -> T.inverse * P * T.matrix)
              = List(TransposedMat(blocks), DirectSumMat)));
end;

PermSplitChecks.Blocks := function(dec)
  local x, y, adjoint, blocks, spectrum, z;
  x := CentralizerAlgebraElement(dec, List([1 .. NrOrbitals(dec)], r -> r ^ 2 mod 7 - 2));
  y := CentralizerAlgebraElement(dec, List([1 .. NrOrbitals(dec)], r -> E(4) ^ r));
  adjoint := x -> ComplexConjugate(TransposedMat(x));
  blocks := x -> CentralizerBlocks(dec, x);
  z := Indeterminate(Rationals, 1);
  spectrum := Product(CentralizerSpectrum(dec, x), function(pair)
    if IsCyc(pair[1]) then
      return (z - pair[1]) ^ pair[2];
    fi;
    return pair[1] ^ pair[2];
  end);
  return PermSplitChecks.Failed(rec(
    multiplicative := blocks(x * y) = ListN(blocks(x), blocks(y), \*),
    invertible := CentralizerElementByBlocks(dec, blocks(y)) = y,
    spectrum := spectrum = CharacteristicPolynomial(ProjectorMatrix(x)),
    table := SchemeCharacterTable(dec) * OrbitalCoefficients(x) = List(blocks(x), TraceMat),
    orthonormal := ForAll(OrthonormalCentralizerBlocks(dec, y + adjoint(y)), b ->
      ForAll(Flat([b.real - TransposedMat(b.real), b.imaginary + TransposedMat(b.imaginary)]),
             error -> AbsoluteValue(error) < 1.e-9)),
    units := ForAll([1 .. Length(ConstituentDimensions(dec))], function(c)
      local u, k;
      u := ConstituentMatrixUnits(dec, c);
      k := [1 .. Length(u.gram)];
      return ForAll(k, i -> ForAll(k, j -> u.units[i][1] * u.units[1][j] = u.units[i][j]
                    and adjoint(u.units[i][j]) = u.gram[i] / u.gram[j] * u.units[j][i]))
        and List(k, i -> u.units[i][i])
            = IrreducibleProjectors(dec){Positions(ConstituentNumbers(dec), c)};
    end)));
end;

# The same in N x N matrices, which commute with the `generators`.
PermSplitChecks.UnlistedBlocks := function(dec, generators)
  local sizes, last, blocks, x, sparse, polynomials, u, k, floats;
  sizes := ConstituentMultiplicities(dec);
  last := Length(sizes);
  blocks := List([1 .. last], c -> List([1 .. sizes[c]], i -> List([1 .. sizes[c]], j -> (c + i * j ^ 2) mod 3)));
  x := CentralizerElementByBlocks(dec, blocks);
  sparse := CentralizerElementByBlocks(dec, CentralizerBlocks(dec, x : sparse) : sparse);
  polynomials := BlockCharacteristicPolynomials(dec, sparse);
  u := ConstituentMatrixUnits(dec, last).units;
  k := sizes[last];
  floats := OrthonormalCentralizerBlocks(dec, x);
  return PermSplitChecks.Failed(rec(
    commuting := ForAll(generators, g -> g * x = x * g and g * u[1][k] = u[1][k] * g),
    invertible := CentralizerBlocks(dec, x) = blocks and CentralizerBlocks(dec, sparse) = blocks,
    sparse := IsRecord(sparse) and IsRecord(ConstituentMatrixUnits(dec, last : sparse).units[k][1]),
    polynomials := Product(ListN(polynomials, ConstituentDimensions(dec), \^)) = CharacteristicPolynomial(x),
    units := u[1][k] * u[k][1] = u[1][1] and CentralizerBlocks(dec, u[1][k])[last][1][k] = 1
             and Sum([1 .. k], i -> u[i][i]) = ProjectorMatrix(IsotypicProjectors(dec)[last]),
    orthonormal := ForAll([1 .. last],
      c -> AbsoluteValue(Sum([1 .. sizes[c]], i -> floats[c].real[i][i]) - TraceMat(blocks[c])) < 1.e-9)));
end;

PermSplitChecks.All := dec -> Concatenation(List(
  ["Projectors", "Characters", "Representations", "BlockDiagonal", "Blocks"],
  name -> PermSplitChecks.(name)(dec)));

# A representation whose matrix at g is `matrix`(g), against GAP's character table.
PermSplitChecks.Representation := function(dec, matrix)
  local G, table, counts, characters, last, basis, e;
  G := ActingDomain(dec);
  table := CharacterTable(G);
  counts := MatScalarProducts(table, Irr(table),
    [List(ConjugacyClasses(table), class -> TraceMat(matrix(Representative(class))))])[1];
  characters := List(ConstituentCharacters(dec), chi -> Position(Irr(table), chi));
  last := Length(IrreducibleDimensions(dec));
  basis := IrreducibleBasis(dec, last);
  e := ProjectorMatrix(IrreducibleProjectors(dec)[last]);
  return PermSplitChecks.Failed(rec(
    constituents := SortedList(characters) = PositionsProperty(counts, count -> count > 0),
    multiplicities := counts{characters} = ConstituentMultiplicities(dec),
    indicators := Indicator(table, 2){characters} = ConstituentIndicators(dec),
    projector := basis * e = basis and TraceMat(e) = Length(basis) and basis[1] * e * e = basis[1],
    complete := IsOne(Sum(IsotypicProjectors(dec))),
    basis := ForAll(GeneratorsOfGroup(G),
      g -> basis * matrix(g) = ConstituentMatrices(dec, Length(characters), [g])[1] * basis)));
end;
