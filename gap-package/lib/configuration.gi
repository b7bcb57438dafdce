# An action with its orbitals, suborbits, orbital graphs and the paper's polynomials.

PERMSPLIT.ConfigurationsFamily := NewFamily("OrbitalConfigurationsFamily", IsOrbitalConfiguration);

PERMSPLIT.CheckRange := function(name, value, last)
  if not IsPosInt(value) or value > last then
    ErrorNoReturn("<", name, "> must be an integer from 1 to ", last);
  fi;
end;

# The object in `category` for a `remote`, and for the `action` unless there is no group. Its
# `document` is the daemon's answer to `method`.
PERMSPLIT.Configuration := function(category, action, remote, options, method)
  local document, configuration;
  document := PERMSPLIT.Call(remote, method, options);
  remote.degree := PERMSPLIT.Count(document.degree);
  configuration := rec(action := action, remote := remote, options := options, document := document);
  ObjectifyWithAttributes(configuration,
    NewType(PERMSPLIT.ConfigurationsFamily, category and IsAttributeStoringRep),
    NrOrbitals, PERMSPLIT.Count(document.rank),
    OrbitalProofStatus, Immutable(document.proof));
  if action <> fail then
    SetActingDomain(configuration, action.group);
  fi;
  return configuration;
end;

# Takes the option `on` from the `options`.
PERMSPLIT.ActionConfiguration := function(category, arguments, options, method)
  local action, on;
  action := PERMSPLIT.ActionOfArguments(arguments);
  on := PERMSPLIT.Merged(rec(on := fail), options).on;
  Unbind(options.on);
  return PERMSPLIT.Configuration(category, action, PERMSPLIT.ActionRemote(action, on), options, method);
end;

InstallGlobalFunction(OrbitalConfiguration, function(arguments...)
  local options;
  options := PERMSPLIT.TakeOptions(arguments, ["on", "prove", "seed"]);
  return PERMSPLIT.ActionConfiguration(IsOrbitalConfiguration, arguments, options, "group/orbitals");
end);

PERMSPLIT.Degree := configuration -> configuration!.remote.degree;

# The family of the elements of the centralizer algebra. It knows the orbitals.
PERMSPLIT.Family := function(configuration)
  local document, options, name;
  if not IsBound(configuration!.family) then
    options := rec();
    for name in Intersection(RecNames(configuration!.options), ["prove", "seed"]) do
      options.(name) := configuration!.options.(name);
    od;
    document := configuration!.document;
    if not IsBound(document.orbitals) then
      document := PERMSPLIT.Call(configuration!.remote, "group/orbitals", options);
    fi;
    configuration!.family := PERMSPLIT.ElementsFamily(configuration!.remote, options, document.orbitals);
  fi;
  return configuration!.family;
end;

InstallMethod(OrbitalErrorBits, [IsOrbitalConfiguration], function(configuration)
  if OrbitalProofStatus(configuration) = "proved" then
    return infinity;
  fi;
  return PERMSPLIT.Merged(rec(error_bits := 0), configuration!.document).error_bits;
end);

# A group is stored from the start. Where there is none, the daemon says so.
InstallOtherMethod(ActingDomain, [IsOrbitalConfiguration], function(configuration)
  PERMSPLIT.Call(configuration!.remote, "group/generators", rec());
  TryNextMethod();
end);

InstallMethod(ActionDomain, [IsOrbitalConfiguration], function(configuration)
  if IsBound(configuration!.remote.input.on) then
    return PERMSPLIT.Call(configuration!.remote, "group/labels", rec()).labels;
  elif configuration!.action = fail then
    return [1 .. PERMSPLIT.Degree(configuration)];
  fi;
  return configuration!.action.domain;
end);

InstallMethod(ViewString, [IsOrbitalConfiguration], configuration ->
  Concatenation("<orbital configuration of degree ", String(PERMSPLIT.Degree(configuration)),
                " and rank ", String(NrOrbitals(configuration)), ">"));

InstallMethod(String, [IsOrbitalConfiguration], ViewString);

# Membership is tested here where that is free. Otherwise the daemon has the last word.
PERMSPLIT.Image := function(configuration, g)
  local action, G, image;
  G := ActingDomain(configuration);
  action := configuration!.action;
  image := fail;
  if IsElmsColls(FamilyObj(g), FamilyObj(G)) and (not HasStabChainMutable(G) or g in G) then
    image := action.image(g);
  fi;
  if image = fail or IsPerm(image) and LargestMovedPoint(image) > Length(action.domain) then
    ErrorNoReturn("<g> must be an element of the group");
  fi;
  return image;
end;

PERMSPLIT.WireElements := function(configuration, elements)
  local images, wire;
  images := List(elements, g -> PERMSPLIT.Image(configuration, g));
  if not IsBound(configuration!.action.wire) then
    return PERMSPLIT.Listed(images, Length(configuration!.action.domain));
  fi;
  wire := configuration!.action.wire(images);
  if IsList(wire) and fail in wire then
    ErrorNoReturn("<g> must be an element of the group");
  fi;
  return wire;
end;

InstallMethod(ActionPermutation, [IsOrbitalConfiguration, IsObject], function(configuration, g)
  local image;
  image := PERMSPLIT.Image(configuration, g);
  if IsBound(configuration!.remote.input.on) then
    image := PERMSPLIT.Call(configuration!.remote, "group/generators",
      rec(elements := PERMSPLIT.WireElements(configuration, [g]))).generators[1];
    if IsList(image) and ForAll(image, IsPosInt) then
      image := PermList(image);
    fi;
  fi;
  if not IsPerm(image) then
    ErrorNoReturn("<g> does not act as a permutation");
  fi;
  return image;
end);

InstallMethod(OrbitalRepresentatives, [IsOrbitalConfiguration],
  function(configuration)
  if not IsBound(PERMSPLIT.Family(configuration)!.orbitals[1].pair) then
    # The daemon says that a table has no points.
    PERMSPLIT.Call(configuration!.remote, "group/labels", rec());
  fi;
  return List(PERMSPLIT.Family(configuration)!.orbitals, orbital -> orbital.pair);
end);

InstallMethod(OrbitalTransposes, [IsOrbitalConfiguration],
  configuration -> List(PERMSPLIT.Family(configuration)!.orbitals, orbital -> orbital.transpose));

InstallMethod(SuborbitLengths, [IsOrbitalConfiguration],
  configuration -> List(PERMSPLIT.Family(configuration)!.orbitals, orbital -> PERMSPLIT.Count(orbital.length)));

InstallMethod(SuborbitPoints, [IsOrbitalConfiguration], configuration ->
  List(PERMSPLIT.AskOrbitals(PERMSPLIT.Family(configuration), "group/suborbits", rec()).suborbits,
       suborbit -> suborbit.points));

PERMSPLIT.OrbitalOf := function(family, i, j)
  PERMSPLIT.CheckRange("i", i, family!.remote.degree);
  PERMSPLIT.CheckRange("j", j, family!.remote.degree);
  return PERMSPLIT.AskOrbitals(family, "group/orbitalOf", rec(pairs := [[i, j]])).orbitals[1];
end;

InstallMethod(OrbitalNumber, [IsOrbitalConfiguration, IsInt, IsInt],
  {configuration, i, j} -> PERMSPLIT.OrbitalOf(PERMSPLIT.Family(configuration), i, j));

InstallMethod(OrbitalAdjacencyLists, [IsOrbitalConfiguration, IsInt], function(configuration, r)
  PERMSPLIT.CheckRange("r", r, NrOrbitals(configuration));
  return PERMSPLIT.AskOrbitals(PERMSPLIT.Family(configuration), "group/orbitalGraph",
                               rec(orbital := r)).neighbours;
end);

InstallMethod(CollapsedAdjacencyMatrices, [IsOrbitalConfiguration], configuration ->
  List(PERMSPLIT.AskOrbitals(PERMSPLIT.Family(configuration), "algebra/collapsedAdjacency", rec()).matrices,
       matrix -> List(matrix, row -> List(row, PERMSPLIT.Count))));

# `params` with the group's name for a heading, if it has one.
PERMSPLIT.Named := function(configuration, params)
  if HasActingDomain(configuration) and HasName(ActingDomain(configuration)) then
    params.name := CopyToStringRep(Name(ActingDomain(configuration)));
  fi;
  return params;
end;

InstallMethod(OrbitalDiagramDot, [IsOrbitalConfiguration, IsInt], function(configuration, r)
  PERMSPLIT.CheckRange("r", r, NrOrbitals(configuration));
  return PERMSPLIT.AskOrbitals(PERMSPLIT.Family(configuration), "group/diagram",
                               PERMSPLIT.Named(configuration, rec(orbital := r))).text;
end);

# Variable v of the protocol is GAP's indeterminate number v.
PERMSPLIT.Polynomials := function(wire)
  local family;
  family := RationalFunctionsFamily(CyclotomicsFamily);
  return List(wire, function(terms)
    terms := List(terms, term -> [Concatenation(Collected(term[2])), term[1]]);
    Sort(terms, {a, b} -> family!.zippedSum[1](a[1], b[1]));
    return PolynomialByExtRep(family, Concatenation(terms));
  end);
end;

PERMSPLIT.IdempotencyPolynomials := function(configuration, params)
  params.families := "idempotency";
  return PERMSPLIT.Polynomials(
    PERMSPLIT.AskOrbitals(PERMSPLIT.Family(configuration), "algebra/polynomials", params).idempotency);
end;

InstallMethod(IdempotencyPolynomials, [IsOrbitalConfiguration],
  configuration -> PERMSPLIT.IdempotencyPolynomials(configuration, rec()));

InstallMethod(IdempotencyPolynomials, [IsOrbitalConfiguration, IsInt], function(configuration, d)
  PERMSPLIT.CheckRange("d", d, PERMSPLIT.Degree(configuration));
  return PERMSPLIT.IdempotencyPolynomials(configuration, rec(dimension := d));
end);

InstallMethod(OrthogonalityPolynomials, [IsOrbitalConfiguration], function(configuration)
  local reply;
  reply := PERMSPLIT.AskOrbitals(PERMSPLIT.Family(configuration), "algebra/polynomials",
                                 rec(families := "orthogonality"));
  return rec(left := PERMSPLIT.Polynomials(reply.left),
             right := PERMSPLIT.Polynomials(reply.right));
end);
