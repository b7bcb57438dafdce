# The algebra's side of a decomposition: matrix units, blocks, spectra and eigenmatrices.

# The coefficients of an element, given as such, as its coefficients or as its N x N matrix.
PERMSPLIT.WireCoefficients := function(decomposition, x)
  if IsList(x) then
    x := CentralizerAlgebraElement(decomposition, x);
  fi;
  if not IsIdenticalObj(FamilyObj(x), PERMSPLIT.Family(decomposition)) then
    ErrorNoReturn("<x> must be an element of the centralizer algebra of <dec>");
  elif not PERMSPLIT.IsCyclotomic(x) then
    ErrorNoReturn("<x> must have cyclotomic coefficients");
  fi;
  return PERMSPLIT.WireNumbers(OrbitalCoefficients(x));
end;

# The params that give x: as a `matrix` if it is sparse or there are no orbitals to write it in, and
# otherwise as an `element`. The daemon refuses coefficients where the orbitals are not listed.
PERMSPLIT.WireInvariant := function(decomposition, x)
  if IsProjectorCombination(x) then
    x := ProjectorMatrix(x);
  fi;
  if not IsRecord(x) and (decomposition!.document.listed or not IsList(x)) then
    return rec(element := PERMSPLIT.WireCoefficients(decomposition, x));
  elif IsList(x) and PERMSPLIT.IsNumbers(x, Length(x)) then
    return rec(element := PERMSPLIT.WireNumbers(x));
  fi;
  return rec(matrix := PERMSPLIT.WireSparse(x));
end;

InstallMethod(ConstituentMatrixUnits, [IsPermutationDecomposition, IsInt],
function(decomposition, c)
  local reply, k, degree, units;
  reply := PERMSPLIT.AskSplit(decomposition, "component/matrixUnits",
    PERMSPLIT.Merged(PERMSPLIT.Isotypic(decomposition, c), rec(sparse := true)));
  if IsBound(reply.units) then
    units := List(reply.units, row -> List(row, e -> PERMSPLIT.WireElement(decomposition, e)));
  else
    k := Length(reply.gram);
    degree := PERMSPLIT.Degree(decomposition);
    if ValueOption("sparse") <> true then
      PERMSPLIT.CheckEntries(k * degree, k * degree, PERMSPLIT.WithoutZeros);
    fi;
    units := List([0 .. k - 1], i -> List(reply.matrices{i * k + [1 .. k]}, PERMSPLIT.Unpacked));
  fi;
  return rec(units := units, gram := PERMSPLIT.Numbers(reply.gram));
end);

InstallMethod(CentralizerBlocks, [IsPermutationDecomposition, IsObject], function(decomposition, x)
  local params;
  params := PERMSPLIT.WithOptions(PERMSPLIT.WireInvariant(decomposition, x), ["real"]);
  if IsBound(params.element) then
    return List(PERMSPLIT.AskSplit(decomposition, "algebra/blocks", params).blocks, PERMSPLIT.NumberMatrix);
  fi;
  params.sparse := true;
  return List(PERMSPLIT.AskSplit(decomposition, "split/matrixBlocks", params).blocks, PERMSPLIT.Unpacked);
end);

InstallMethod(CentralizerElementByBlocks, [IsPermutationDecomposition, IsList],
function(decomposition, blocks)
  local sizes, c, reply;
  blocks := ShallowCopy(blocks);
  for c in PositionsProperty(blocks, IsRecord) do
    blocks[c] := PERMSPLIT.DenseRows(PERMSPLIT.SparseRows(blocks[c]), 0);
  od;
  sizes := ConstituentMultiplicities(decomposition);
  if not IsDenseList(blocks) or Length(blocks) <> Length(sizes)
      or false in ListN(blocks, sizes, PERMSPLIT.IsSquare) then
    ErrorNoReturn("<blocks> must be square matrices of cyclotomics, of the sizes ", sizes);
  fi;
  reply := PERMSPLIT.AskSplit(decomposition, "algebra/fromBlocks",
    rec(blocks := List(blocks, block -> List(block, PERMSPLIT.WireNumbers)), sparse := true));
  if IsBound(reply.matrix) then
    return PERMSPLIT.Unpacked(reply.matrix);
  fi;
  return PERMSPLIT.WireElement(decomposition, reply.coefficients);
end);

InstallMethod(OrthonormalCentralizerBlocks, [IsPermutationDecomposition, IsObject],
function(decomposition, x)
  local given, params;
  given := PERMSPLIT.WireInvariant(decomposition, x);
  params := PERMSPLIT.WithOptions(rec(), ["real"]);
  if IsBound(given.element) then
    params.elements := [given.element];
  else
    params.matrices := [given.matrix];
  fi;
  return List(PERMSPLIT.AskSplit(decomposition, "algebra/orthonormalBlocks", params).components,
    function(wire)
      wire.real := wire.real[1];
      if IsBound(wire.imaginary) then
        wire.imaginary := wire.imaginary[1];
      fi;
      return PERMSPLIT.FloatRows(wire);
    end);
end);

InstallMethod(BlockCharacteristicPolynomials, [IsPermutationDecomposition, IsObject],
function(decomposition, x)
  local reply;
  reply := PERMSPLIT.AskSplit(decomposition, "algebra/spectrum", PERMSPLIT.WireInvariant(decomposition, x));
  return List(reply.components,
    wire -> UnivariatePolynomialByCoefficients(CyclotomicsFamily, PERMSPLIT.Numbers(wire.polynomial), 1));
end);

InstallMethod(CentralizerSpectrum, [IsPermutationDecomposition, IsObject],
function(decomposition, x)
  local polynomials, spectrum, c, factors, value, entry;
  polynomials := BlockCharacteristicPolynomials(decomposition, x);
  spectrum := [];
  for c in [1 .. Length(polynomials)] do
    factors := [polynomials[c]];
    if Degree(polynomials[c]) > 1 then
      factors := Factors(
        PolynomialRing(Field(CoefficientsOfUnivariatePolynomial(polynomials[c])), [1]),
        polynomials[c]);
    fi;
    for value in List(factors, factor -> factor / LeadingCoefficient(factor)) do
      if Degree(value) = 1 then
        value := -Value(value, 0);
      fi;
      entry := First(spectrum, entry -> IsCyc(entry[1]) = IsCyc(value) and entry[1] = value);
      if entry = fail then
        entry := [value, 0];
        Add(spectrum, entry);
      fi;
      entry[2] := entry[2] + ConstituentDimensions(decomposition)[c];
    od;
  od;
  return spectrum;
end);

InstallMethod(SchemeCharacterTable, [IsPermutationDecomposition], decomposition ->
  PERMSPLIT.NumberMatrix(PERMSPLIT.AskSplit(decomposition, "scheme/characterTable", rec()).table));

InstallMethod(SchemeEigenmatrices, [IsPermutationDecomposition], function(decomposition)
  local reply;
  reply := PERMSPLIT.AskSplit(decomposition, "scheme/eigenmatrices", rec());
  return rec(P := PERMSPLIT.NumberMatrix(reply.P), Q := PERMSPLIT.NumberMatrix(reply.Q));
end);

InstallMethod(SchemeKreinParameters, [IsPermutationDecomposition], decomposition ->
  List(PERMSPLIT.AskSplit(decomposition, "scheme/krein", rec()).parameters, PERMSPLIT.NumberMatrix));
