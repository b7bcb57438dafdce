# Representations that are not by permutations, as the records of actions.gi, and algebras with no group.

# The `images` of the points with the roots of unity `values`, or `fail` if one is none.
PERMSPLIT.Monomial := function(images, values)
  local roots, root;
  if not ForAll(values, x -> IsCycInt(x) and x * ComplexConjugate(x) = 1) then
    return fail;
  fi;
  roots := List(values, DescriptionOfRootOfUnity);
  root := Lcm(List(roots, pair -> pair[1]));
  return rec(images := images, root := root,
             phases := List(roots, pair -> pair[2] * root / pair[1] mod root));
end;

PERMSPLIT.MonomialOfMatrix := function(matrix)
  local images;
  images := List(matrix, PositionNonZero);
  if Set(images) <> [1 .. Length(matrix)]
     or ForAny([1 .. Length(matrix)], i -> PositionNonZero(matrix[i], images[i]) <= Length(matrix)) then
    return fail;
  fi;
  return PERMSPLIT.Monomial(images, ListN(matrix, images, {row, j} -> row[j]));
end;

# The numbers of the elements of a finite field, as in the MeatAxe.
PERMSPLIT.FieldNumbers := function(field, vector)
  local basis;
  basis := CanonicalBasis(field);
  return List(vector, x -> ValuePol(List(Coefficients(basis, x), IntFFE), Characteristic(field)));
end;

# `image` takes `G` to matrices in `range`. Monomial ones are sent as such, which is far cheaper.
PERMSPLIT.MatrixAction := function(G, range, image)
  local action, field;
  action := PERMSPLIT.Action(G, [1 .. DimensionOfMatrixGroup(range)], image);
  if IsFFEMatrixGroup(range) then
    field := GF(Size(DefaultFieldOfMatrixGroup(range)));
    action.field := field;
    action.wire := images -> rec(field := Size(field),
      matrices := List(images, g -> List(g, row -> PERMSPLIT.FieldNumbers(field, row))));
  elif not IsCyclotomicMatrixGroup(range) then
    ErrorNoReturn("the matrices must have cyclotomic entries, or lie over a finite field");
  elif ForAll(action.images, g -> PERMSPLIT.MonomialOfMatrix(g) <> fail) then
    action.wire := images -> List(images, PERMSPLIT.MonomialOfMatrix);
  else
    action.wire := images -> List(images, g -> rec(matrix := List(g, PERMSPLIT.WireNumbers)));
  fi;
  return action;
end;

# If t_i g = h t_j for the transversal, the matrix of g has the entry chi(h) at (i, j).
PERMSPLIT.InducedAction := function(G, H, chi)
  local value, cosets, action;
  if IsClassFunction(chi) and UnderlyingGroup(chi) = H and chi[1] = 1 and IsCharacter(chi) then
    value := h -> h ^ chi;
  elif IsGeneralMapping(chi) and Source(chi) = H and IsCyclotomicMatrixGroup(Range(chi))
       and DimensionOfMatrixGroup(Range(chi)) = 1 then
    value := h -> ImagesRepresentative(chi, h)[1][1];
  else
    ErrorNoReturn("<chi> must be a linear character of <H>");
  fi;
  if not IsIdenticalObj(FamilyObj(G), FamilyObj(H)) or not IsSubset(G, H) then
    ErrorNoReturn("<H> must be a subgroup of <G>");
  fi;
  cosets := RightTransversal(G, H);
  action := PERMSPLIT.Action(G, cosets, function(g)
    local images;
    images := List(cosets, t -> PositionCanonical(cosets, t * g));
    return PERMSPLIT.Monomial(images,
      List([1 .. Length(cosets)], i -> value(cosets[i] * g / cosets[images[i]])));
  end);
  action.wire := IdFunc;
  return action;
end;

# The remote for an `action`, or for the one that the description `on` makes of it.
PERMSPLIT.ActionRemote := function(action, on)
  local input, order;
  if Length(action.domain) > PERMSPLIT.Link().info.limits.degree then
    ErrorNoReturn("permsplit: the degree ", Length(action.domain), " is above the limit ",
                  PERMSPLIT.Link().info.limits.degree);
  fi;
  input := rec(degree := Length(action.domain), generators := action.images);
  if IsBound(action.field) then
    if on = fail then
      ErrorNoReturn("matrices over a finite field need the option on:\n",
                    "\"vectors\", \"lines\", or a vector for its orbit");
    elif not IsString(on) then
      if not IsSubset(action.field, on) then
        ErrorNoReturn("the vector must lie over the field of the matrices");
      fi;
      on := Concatenation("orbit:", PERMSPLIT.ToJson(PERMSPLIT.FieldNumbers(action.field, on)));
    fi;
    input := rec(input := action.wire(action.images));
  elif IsBound(action.wire) then
    input.generators := action.wire(action.images);
  fi;
  if on <> fail then
    if not IsString(on) then
      ErrorNoReturn("only matrices over a finite field act on the orbit of a vector");
    fi;
    if StartsWith(on, "orbit:") and Length(on) > 6 and on[7] <> '[' then
      on := Concatenation("orbit:", PERMSPLIT.WholePath(on{[7 .. Length(on)]}));
    fi;
    input.on := on;
  fi;
  order := fail;
  if HasSize(action.group) and IsInt(Size(action.group)) then
    order := Size(action.group);
  fi;
  return PERMSPLIT.Remote("group/open", input, order);
end;

PERMSPLIT.AlgebraRemote := function(data, closure)
  local keys, isWhole;
  keys := ["collapsed_adjacency", "intersection_array", "intersection_matrices", "relations"];
  isWhole := x -> IsInt(x) or IsDenseList(x) and ForAll(x, isWhole);
  if IsList(data) then
    data := rec(relations := data);
  fi;
  if not IsRecord(data) or Length(RecNames(data)) <> 1 or not RecNames(data)[1] in keys
     or not isWhole(data.(RecNames(data)[1])) then
    ErrorNoReturn("<data> must be a matrix of integers, or a record of integers in one of\n",
                  JoinStringsWithSeparator(keys, ", "));
  elif closure then
    return PERMSPLIT.Remote("group/openFiles",
                            rec(texts := [PERMSPLIT.ToJson(data)], closure := true), fail);
  fi;
  return PERMSPLIT.Remote("group/open", rec(input := Immutable(data)), fail);
end;
