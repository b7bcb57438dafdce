# The ways to name an action, each reduced to one record without a stabilizer chain of the group.
#
# The record holds the `group`, the `domain` whose positions are the points, and the function
# `image` from group elements to permutations, which gives `fail` where there is none. `images`
# are those of the group's generators. For a representation that is not by permutations, `wire` puts
# a list of images in the daemon's form.

PERMSPLIT.Action := {group, domain, image} ->
  rec(group := group, domain := domain, image := image,
      images := List(GeneratorsOfGroup(group), image));

PERMSPLIT.CheckDegree := function(degree, permutations)
  if degree < Maximum(1, LargestMovedPoint(permutations)) then
    ErrorNoReturn("<n> must be at least ", Maximum(1, LargestMovedPoint(permutations)));
  fi;
end;

PERMSPLIT.NaturalAction := function(G, degree)
  if IsMatrixGroup(G) and degree = fail then
    return PERMSPLIT.MatrixAction(G, G, IdFunc);
  elif not IsPermGroup(G) then
    ErrorNoReturn("<G> must be a permutation or matrix group, or come with a domain or a subgroup");
  elif degree = fail then
    degree := Maximum(1, LargestMovedPoint(GeneratorsOfGroup(G)));
  fi;
  PERMSPLIT.CheckDegree(degree, GeneratorsOfGroup(G));
  return PERMSPLIT.Action(G, [1 .. degree], IdFunc);
end;

PERMSPLIT.DomainAction := function(G, domain, act)
  local sorted, place, image, action;
  if not IsList(domain) then
    if not IsFinite(domain) then
      ErrorNoReturn("<domain> must be finite");
    fi;
    domain := Enumerator(domain);
  fi;
  if not IsDenseList(domain) or IsEmpty(domain) then
    ErrorNoReturn("<domain> must be a dense list that is not empty");
  fi;
  domain := Immutable(domain);
  if IsInternalRep(domain) and CanEasilySortElements(domain[1]) then
    # Sorting once makes each look-up a binary search.
    sorted := ShallowCopy(domain);
    place := Sortex(sorted) ^ -1;
    MakeImmutable(sorted);
    if not IsSSortedList(sorted) then
      ErrorNoReturn("<domain> must have no duplicates");
    fi;
    image := function(g)
      local permutation;
      permutation := Permutation(g, sorted, act);
      if permutation = fail then
        return fail;
      fi;
      return permutation ^ place;
    end;
  elif IsInternalRep(domain) and not IsDuplicateFreeList(domain) then
    ErrorNoReturn("<domain> must have no duplicates");
  else
    image := g -> Permutation(g, domain, act);
  fi;
  action := PERMSPLIT.Action(G, domain, image);
  if fail in action.images then
    ErrorNoReturn("<G> must permute <domain> under <action>");
  fi;
  return action;
end;

# Telling cosets apart needs the membership test of H. That of G is needed only to see that H is a
# subgroup. Where it is there anyway, GAP's transversal is far smaller than a list of elements.
PERMSPLIT.CosetAction := function(G, H)
  local act;
  if IsPermGroup(G) and not HasStabChainMutable(G)
      and HasParent(H) and IsIdenticalObj(Parent(H), G) then
    act := {x, g} -> CanonicalRightCosetElement(H, x * g);
    return PERMSPLIT.DomainAction(G, Orbit(G, act((), ()), act), act);
  elif not IsIdenticalObj(FamilyObj(G), FamilyObj(H)) or not IsSubset(G, H) then
    ErrorNoReturn("<H> must be a subgroup of <G>");
  fi;
  return PERMSPLIT.DomainAction(G, RightTransversal(G, H), OnRight);
end;

PERMSPLIT.HomomorphismAction := function(hom, degree)
  local G, image, known, images, domain;
  G := Source(hom);
  if not IsGroup(G) or not IsGroupHomomorphism(hom)
     or not (IsPermCollection(Range(hom)) or IsMatrixGroup(Range(hom)) and degree = fail) then
    ErrorNoReturn("<hom> must be a homomorphism from a group to a permutation or matrix group");
  fi;
  # The stated images of generators are taken as they are: computing one would need a chain.
  known := [[], []];
  if HasMappingGeneratorsImages(hom) then
    known := MappingGeneratorsImages(hom);
  fi;
  image := function(g)
    local at;
    at := PositionProperty(known[1], x -> IsIdenticalObj(x, g) or IsPerm(g) and x = g);
    if at <> fail then
      return known[2][at];
    fi;
    return ImagesRepresentative(hom, g);
  end;
  if IsMatrixGroup(Range(hom)) then
    return PERMSPLIT.MatrixAction(G, Range(hom), image);
  fi;
  images := List(GeneratorsOfGroup(G), image);
  if degree <> fail then
    PERMSPLIT.CheckDegree(degree, images);
    domain := [1 .. degree];
  elif IsActionHomomorphism(hom) then
    domain := HomeEnumerator(UnderlyingExternalSet(hom));
  else
    domain := [1 .. Maximum(1, LargestMovedPoint(Range(hom)))];
  fi;
  return rec(group := G, domain := domain, image := image, images := images);
end;

PERMSPLIT.ActionOfArguments := function(arguments)
  local matches;
  matches := filters -> Length(arguments) = Length(filters)
                        and ForAll([1 .. Length(filters)], i -> filters[i](arguments[i]));
  if matches([IsGroup]) then
    return PERMSPLIT.NaturalAction(arguments[1], fail);
  elif matches([IsGroup, IsInt]) then
    return CallFuncList(PERMSPLIT.NaturalAction, arguments);
  elif matches([IsGroup, IsGroup]) then
    return CallFuncList(PERMSPLIT.CosetAction, arguments);
  elif matches([IsGroup, IsGroup, x -> IsClassFunction(x) or IsGeneralMapping(x)]) then
    return CallFuncList(PERMSPLIT.InducedAction, arguments);
  elif matches([IsGroup, IsListOrCollection]) then
    return PERMSPLIT.DomainAction(arguments[1], arguments[2], OnPoints);
  elif matches([IsGroup, IsListOrCollection, IsFunction]) then
    return CallFuncList(PERMSPLIT.DomainAction, arguments);
  elif matches([IsGeneralMapping]) then
    return PERMSPLIT.HomomorphismAction(arguments[1], fail);
  elif matches([IsGeneralMapping, IsInt]) then
    return CallFuncList(PERMSPLIT.HomomorphismAction, arguments);
  elif matches([IsExternalSet]) then
    return PERMSPLIT.HomomorphismAction(ActionHomomorphism(arguments[1]), fail);
  fi;
  ErrorNoReturn("the arguments must be <G>[, <n>], or <G>, <domain>[, <action>],\n",
                "or <G>, <H>[, <chi>], or <hom>[, <n>]");
end;

PERMSPLIT.CountOption := rec(text := "an integer from 0 to 2^64 - 1",
                             test := x -> IsInt(x) and 0 <= x and x < 2 ^ 64);

PERMSPLIT.FlagOption := rec(text := "true or false", test := x -> x in [true, false]);

PERMSPLIT.SplitOptions := ["groebner_budget", "method", "prove", "search_budget", "seed"];

PERMSPLIT.Options := rec(
  on := rec(text := "a description such as \"subsets:2\", or a vector over a finite field",
            test := x -> IsString(x) or IsRowVector(x) and IsFFECollection(x)),
  basis := rec(text := "\"rows\", \"integral\", \"orthogonal\" or \"unitary\"",
               test := x -> x in ["rows", "integral", "orthogonal", "unitary"]),
  closure := PERMSPLIT.FlagOption,
  real := PERMSPLIT.FlagOption,
  partner := PERMSPLIT.CountOption,
  method := rec(text := "\"auto\", \"groebner\", \"spectral\" or \"literal\"",
                test := x -> x in ["auto", "groebner", "spectral", "literal"]),
  prove := PERMSPLIT.FlagOption,
  seed := PERMSPLIT.CountOption,
  tolerance := rec(text := "a positive float or rational",
                   test := x -> (IsFloat(x) or IsRat(x)) and Float(x) > 0.),
  search_budget := PERMSPLIT.CountOption,
  groebner_budget := PERMSPLIT.CountOption);

# The options among `names`, from GAP's options stack and from a record that ends `arguments`,
# which is removed from there.
PERMSPLIT.TakeOptions := function(arguments, names)
  local options, name;
  options := rec();
  for name in names do
    if ValueOption(name) <> fail then
      options.(name) := ValueOption(name);
    fi;
  od;
  if not IsEmpty(arguments) and IsRecord(Last(arguments)) then
    options := PERMSPLIT.Merged(options, Remove(arguments));
  fi;
  for name in RecNames(options) do
    if not name in names then
      ErrorNoReturn("there is no option ", name, "; there are ", JoinStringsWithSeparator(names, ", "));
    elif not PERMSPLIT.Options.(name).test(options.(name)) then
      ErrorNoReturn("the option ", name, " must be ", PERMSPLIT.Options.(name).text);
    elif IsString(options.(name)) then
      options.(name) := CopyToStringRep(options.(name));
    fi;
  od;
  return options;
end;

# `params` with the options among `names` that are on GAP's stack.
PERMSPLIT.WithOptions := {params, names} -> PERMSPLIT.Merged(params, PERMSPLIT.TakeOptions([], names));
