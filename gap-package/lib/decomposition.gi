# Splitting, and the projectors and tables that come with it.

# The decompositions whose orbitals are not listed.
PERMSPLIT.Unlisted := WeakPointerObj([]);

# A decomposition starts with the dimensions alone. It keeps each component that it `fetched`.
PERMSPLIT.Begun := function(decomposition)
  decomposition!.version := PermSplitDaemonInfo().version;
  decomposition!.fetched := [];
  if not decomposition!.document.listed then
    SetElmWPObj(PERMSPLIT.Unlisted, LengthWPObj(PERMSPLIT.Unlisted) + 1, decomposition);
  fi;
  return decomposition;
end;

PERMSPLIT.Split := {arguments, options} -> PERMSPLIT.Begun(
  PERMSPLIT.ActionConfiguration(IsPermutationDecomposition, arguments, options, "split/summary"));

PERMSPLIT.SplitRemote := {remote, options} -> PERMSPLIT.Begun(
  PERMSPLIT.Configuration(IsPermutationDecomposition, fail, remote, options, "split/summary"));

InstallGlobalFunction(SplitCoherentAlgebra, function(data, rest...)
  local options, closure;
  options := PERMSPLIT.TakeOptions(rest, Union(PERMSPLIT.SplitOptions, ["closure"]));
  if not IsEmpty(rest) then
    ErrorNoReturn("the arguments must be <data>[, <options>]");
  fi;
  closure := PERMSPLIT.Merged(rec(closure := false), options).closure;
  Unbind(options.closure);
  return PERMSPLIT.SplitRemote(PERMSPLIT.AlgebraRemote(data, closure), options);
end);

InstallGlobalFunction(SplitPermutationRepresentation, function(arguments...)
  local options;
  options := PERMSPLIT.TakeOptions(arguments, Union(PERMSPLIT.SplitOptions, ["on"]));
  if options = rec() and Length(arguments) = 1
      and (IsPermGroup(arguments[1]) or IsGeneralMapping(arguments[1])) then
    return PermutationDecomposition(arguments[1]);
  fi;
  return PERMSPLIT.Split(arguments, options);
end);

InstallMethod(PermutationDecomposition, [IsPermGroup], G -> PERMSPLIT.Split([G], rec()));

InstallMethod(PermutationDecomposition, [IsGeneralMapping], hom -> PERMSPLIT.Split([hom], rec()));

PERMSPLIT.Components := decomposition -> decomposition!.document.components;

# A request about the split. The projectors of a repeated constituent are a choice, and a workspace
# can outlive the version of the daemon that made it.
PERMSPLIT.AskSplit := function(decomposition, method, params)
  local ask, differs;
  ask := {name, extra} -> PERMSPLIT.Call(decomposition!.remote, name,
                                         PERMSPLIT.Merged(decomposition!.options, extra));
  if decomposition!.version <> PermSplitDaemonInfo().version then
    differs := c -> decomposition!.fetched[c].projectors
                    <> ask("split/component", rec(component := c)).projectors;
    if ForAny(PositionsBound(decomposition!.fetched), differs) then
      ErrorNoReturn("permsplit: version ", decomposition!.version, " chose other projectors;\n",
                    "split again, with an option such as seed := 0");
    fi;
    decomposition!.version := PermSplitDaemonInfo().version;
  fi;
  return ask(method, params);
end;

# Constituent c with its projectors, in the orbitals.
PERMSPLIT.Component := function(decomposition, c)
  if not IsBound(decomposition!.fetched[c]) then
    decomposition!.fetched[c] := PERMSPLIT.AskSplit(decomposition, "split/component", rec(component := c));
  fi;
  return decomposition!.fetched[c];
end;

# The scalars `wire` of `answer`, which is a projector of constituent c or a reply about one. In an
# extension each comes as its coefficients of 1, t, t^2, ..., which lie in the constituent's field.
PERMSPLIT.Scalars := function(decomposition, c, answer, wire)
  local component, own, base, t;
  if not IsBound(answer.extension) then
    return PERMSPLIT.Numbers(wire);
  fi;
  component := PERMSPLIT.Component(decomposition, c);
  own := First(component.projectors,
               projector -> IsBound(projector.extension) and projector.extension = answer.extension);
  base := Field(PERMSPLIT.Numbers(Concatenation(
    component.central, own.extension.polynomial, Concatenation(own.coefficients))));
  t := PERMSPLIT.Root(PERMSPLIT.Family(decomposition)!.extensions, base, answer.extension);
  return List(wire, scalar -> Zero(t) + ValuePol(PERMSPLIT.Numbers(scalar), t));
end;

PERMSPLIT.WireElement := {decomposition, wire} ->
  PERMSPLIT.Element(PERMSPLIT.Family(decomposition), PERMSPLIT.Numbers(wire));

InstallMethod(ConstituentDimensions, [IsPermutationDecomposition],
  decomposition -> List(PERMSPLIT.Components(decomposition), c -> PERMSPLIT.Count(c.dimension)));

InstallMethod(ConstituentMultiplicities, [IsPermutationDecomposition],
  decomposition -> List(PERMSPLIT.Components(decomposition), c -> c.multiplicity));

InstallMethod(ConstituentIndicators, [IsPermutationDecomposition],
  decomposition -> List(PERMSPLIT.Components(decomposition), c -> c.indicator));

InstallMethod(ConstituentNumbers, [IsPermutationDecomposition], function(decomposition)
  local multiplicities;
  multiplicities := ConstituentMultiplicities(decomposition);
  return Concatenation(List([1 .. Length(multiplicities)],
                            c -> ListWithIdenticalEntries(multiplicities[c], c)));
end);

InstallMethod(IrreducibleDimensions, [IsPermutationDecomposition],
  decomposition -> ConstituentDimensions(decomposition){ConstituentNumbers(decomposition)});

InstallMethod(IsotypicProjectors, [IsPermutationDecomposition], function(decomposition)
  if not decomposition!.document.listed then
    return List(IdentityMat(Length(PERMSPLIT.Components(decomposition))),
                row -> PERMSPLIT.Combination(decomposition, row, []));
  fi;
  return List(PERMSPLIT.AskSplit(decomposition, "split/centrals", rec()).centrals,
              central -> PERMSPLIT.WireElement(decomposition, central));
end);

InstallMethod(IrreducibleProjectors, [IsPermutationDecomposition], function(decomposition)
  local counts, copies;
  counts := ConstituentMultiplicities(decomposition);
  copies := c -> List([1 .. counts[c]],
                      copy -> PERMSPLIT.Combination(decomposition, 0 * counts, [[c, copy, 1]]));
  if decomposition!.document.listed then
    copies := c -> List(PERMSPLIT.Component(decomposition, c).projectors,
      projector -> PERMSPLIT.Element(PERMSPLIT.Family(decomposition),
                     PERMSPLIT.Scalars(decomposition, c, projector, projector.coefficients)));
  fi;
  return Concatenation(List([1 .. Length(counts)], copies));
end);

# The constituents over a smaller field, with the other `keys` of the daemon's answer to `method`.
PERMSPLIT.MergedConstituents := {decomposition, method, keys} ->
  List(PERMSPLIT.AskSplit(decomposition, method, rec()).components, function(wire)
    local constituent, key;
    constituent := rec(members := wire.members, dimension := PERMSPLIT.Count(wire.dimension),
                       multiplicity := wire.multiplicity, projectors := fail);
    for key in keys do
      constituent.(key) := wire.(key);
    od;
    if IsBound(wire.central) then
      constituent.central := PERMSPLIT.WireElement(decomposition, wire.central);
    else
      constituent.central := Sum(IsotypicProjectors(decomposition){wire.members});
    fi;
    if IsBound(wire.projectors) then
      constituent.projectors := List(wire.projectors,
        projector -> PERMSPLIT.WireElement(decomposition, projector.coefficients));
    fi;
    return constituent;
  end);

InstallMethod(RationalConstituents, [IsPermutationDecomposition], decomposition ->
  PERMSPLIT.MergedConstituents(decomposition, "split/rational", ["schur_index", "proved"]));

InstallMethod(RealConstituents, [IsPermutationDecomposition], decomposition ->
  PERMSPLIT.MergedConstituents(decomposition, "split/real", ["indicator"]));

InstallMethod(SplittingPlan, [IsPermutationDecomposition],
  decomposition -> PERMSPLIT.AskSplit(decomposition, "split/trace", rec()).plan);

InstallMethod(GroebnerSearchTrace, [IsPermutationDecomposition],
  decomposition -> PERMSPLIT.AskSplit(decomposition, "split/trace", rec()).steps);

InstallMethod(ViewString, [IsPermutationDecomposition], decomposition ->
  Concatenation("<decomposition ", String(PERMSPLIT.Degree(decomposition)), " = ",
    JoinStringsWithSeparator(List(PERMSPLIT.Components(decomposition), function(c)
      if c.multiplicity = 1 then
        return String(c.dimension);
      fi;
      return Concatenation(String(c.multiplicity), "*", String(c.dimension));
    end), " + "), ">"));

PERMSPLIT.Render := {decomposition, format} -> PERMSPLIT.AskSplit(decomposition, "split/render",
  PERMSPLIT.Named(decomposition, rec(format := format))).text;

InstallMethod(DisplayString, [IsPermutationDecomposition],
  decomposition -> PERMSPLIT.Render(decomposition, "text"));

# The table is wrapped already, and GAP would break its lines again, inside numbers.
InstallMethod(Display, [IsPermutationDecomposition], function(decomposition)
  PrintWithoutFormatting(DisplayString(decomposition));
end);

InstallMethod(DecompositionLaTeX, [IsPermutationDecomposition],
  decomposition -> PERMSPLIT.Render(decomposition, "latex"));
