# What is given in floating point: adapted bases, their blocks, and semidefinite programs.

# The real and the imaginary part of a float or a cyclotomic.
PERMSPLIT.FloatParts := function(x)
  local coefficients, part;
  if IsFloat(x) or IsRat(x) then
    return [Float(x), 0.];
  elif not IsCyc(x) then
    ErrorNoReturn("the entries must be floats or cyclotomics");
  fi;
  coefficients := ExtRepOfObj(x);
  part := wave -> Sum([1 .. Length(coefficients)],
    e -> Float(coefficients[e]) * wave(8 * Atan(1.) * (e - 1) / Length(coefficients)));
  if ComplexConjugate(x) = x then
    return [part(Cos), 0.];
  fi;
  return [part(Cos), part(Sin)];
end;

# `matrix` is one of `PERMSPLIT.SparseRows`, or a record of two: the `real` and the `imaginary` part.
PERMSPLIT.WireFloats := function(matrix)
  local wire, add;
  wire := rec(rows := [], columns := [], real := [], imaginary := []);
  add := function(part, turn)
    local i, j, parts;
    part := PERMSPLIT.SparseRows(part);
    wire.shape := [Length(part.entries), part.width];
    for i in [1 .. Length(part.entries)] do
      for j in [1 .. Length(part.entries[i])] do
        parts := turn(PERMSPLIT.FloatParts(part.entries[i][j]));
        Add(wire.rows, i);
        Add(wire.columns, part.columns[i][j]);
        Add(wire.real, parts[1]);
        Add(wire.imaginary, parts[2]);
      od;
    od;
  end;
  if IsRecord(matrix) and IsBound(matrix.imaginary) then
    add(matrix.real, IdFunc);
    add(matrix.imaginary, parts -> [-parts[2], parts[1]]);
  else
    add(matrix, IdFunc);
  fi;
  return wire;
end;

PERMSPLIT.FloatMatrix := function(wire)
  local part;
  part := function(name)
    local matrix, at;
    matrix := rec(width := wire.shape[2], columns := List([1 .. wire.shape[1]], i -> []),
                  entries := List([1 .. wire.shape[1]], i -> []));
    if IsBound(wire.(name)) then
      for at in [1 .. Length(wire.rows)] do
        Add(matrix.columns[wire.rows[at]], wire.columns[at]);
        Add(matrix.entries[wire.rows[at]], Float(wire.(name)[at]));
      od;
    fi;
    return PERMSPLIT.AsAsked(matrix, 0.);
  end;
  return rec(real := part("real"), imaginary := part("imaginary"));
end;

PERMSPLIT.AskAdapt := {decomposition, method, params} ->
  PERMSPLIT.AskSplit(decomposition, method, PERMSPLIT.WithOptions(params, ["real"]));

InstallMethod(SymmetryAdaptedComponents, [IsPermutationDecomposition], decomposition ->
  List(PERMSPLIT.AskAdapt(decomposition, "adapt/components", rec()).components,
       wire -> PERMSPLIT.Merged(wire, rec(character := PERMSPLIT.Numbers(wire.character)))));

InstallMethod(SymmetryAdaptedBasis, [IsPermutationDecomposition], decomposition ->
  PERMSPLIT.FloatMatrix(PERMSPLIT.AskAdapt(decomposition, "adapt/basis", rec()).basis));

InstallMethod(SymmetryAdaptedBlocks, [IsPermutationDecomposition, IsObject],
  {decomposition, matrix} -> List(PERMSPLIT.AskAdapt(decomposition, "adapt/blocks",
    rec(matrix := PERMSPLIT.WireFloats(matrix))).blocks, PERMSPLIT.FloatMatrix));

InstallMethod(SymmetryAdaptedLift, [IsPermutationDecomposition, IsInt, IsObject],
  {decomposition, c, vectors} -> PERMSPLIT.FloatMatrix(PERMSPLIT.AskAdapt(decomposition,
    "adapt/lift", PERMSPLIT.WithOptions(
      rec(component := c, vectors := PERMSPLIT.WireFloats(vectors)), ["partner"])).vectors));

# `arguments` are the files of these `names`, and perhaps generators.
PERMSPLIT.AskProgram := function(method, names, options, arguments)
  local params, i, generators, answer, note;
  params := PERMSPLIT.TakeOptions(arguments, options);
  if IsBound(params.tolerance) then
    params.tolerance := Float(params.tolerance);
  fi;
  if not Length(arguments) - Length(names) in [0, 1]
     or not ForAll(arguments{[1 .. Length(names)]}, IsString) then
    ErrorNoReturn("the arguments must be the files <", JoinStringsWithSeparator(names, ">, <"),
                  ">, and perhaps <generators>");
  fi;
  for i in [1 .. Length(names)] do
    params.(names[i]) := PERMSPLIT.WholePath(arguments[i]);
  od;
  if Length(arguments) > Length(names) then
    generators := Last(arguments);
    if not IsDenseList(generators) or not ForAll(generators, IsDenseList)
       or not ForAll(Concatenation(generators), IsInt) then
      ErrorNoReturn("<generators> must be lists of images, which may have signs");
    fi;
    params.generators := generators;
  fi;
  answer := PERMSPLIT.Call(fail, method, params);
  if IsBound(answer.notes) then
    for note in answer.notes do
      Info(InfoWarning, 1, "permsplit: ", arguments[1], ": ", note);
    od;
  fi;
  return answer;
end;

InstallGlobalFunction(ReduceSemidefiniteProgram,
  {arguments...} -> PERMSPLIT.AskProgram("sdp/reduce", ["problem", "output"], ["prove", "seed"], arguments));

InstallGlobalFunction(LiftSemidefiniteSolution,
  {arguments...} -> PERMSPLIT.AskProgram("sdp/lift", ["problem", "solution", "output"],
    ["prove", "seed", "tolerance"], arguments));
