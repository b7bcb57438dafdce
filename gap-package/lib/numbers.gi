# The protocol's numbers as GAP's rationals, cyclotomics and algebraic elements, and back.

PERMSPLIT.Number := function(wire)
  local slash, coefficients, term;
  if IsStringRep(wire) then
    slash := Position(wire, '/');
    if slash = fail then
      return INT_STRING(wire);
    fi;
    return INT_STRING(wire{[1 .. slash - 1]}) / INT_STRING(wire{[slash + 1 .. Length(wire)]});
  fi;
  coefficients := ListWithIdenticalEntries(wire.conductor, 0);
  for term in wire.terms do
    coefficients[term[1] + 1] := PERMSPLIT.Number(term[2]);
  od;
  return CycList(coefficients);
end;

PERMSPLIT.Numbers := wire -> List(wire, PERMSPLIT.Number);

PERMSPLIT.NumberMatrix := wire -> List(wire, PERMSPLIT.Numbers);

# A count of any size.
PERMSPLIT.Count := function(wire)
  if IsInt(wire) then
    return wire;
  fi;
  return INT_STRING(wire);
end;

# A matrix as the `columns` and `entries` of each row and its `width`, given so or as a list of rows.
PERMSPLIT.SparseRows := function(matrix)
  local columns;
  if IsRecord(matrix) and IsSubset(RecNames(matrix), ["columns", "entries", "width"])
     and List(matrix.columns, Length) = List(matrix.entries, Length) then
    return matrix;
  elif not IsDenseList(matrix) or IsEmpty(matrix)
       or not ForAll(matrix, row -> IsDenseList(row) and Length(row) = Length(matrix[1])) then
    ErrorNoReturn("a matrix must be a list of rows, or a record of columns, entries and width");
  fi;
  columns := List(matrix, row -> PositionsProperty(row, x -> not IsZero(x)));
  return rec(width := Length(matrix[1]), columns := columns,
             entries := ListN(matrix, columns, {row, own} -> row{own}));
end;

PERMSPLIT.WithoutZeros := "the option sparse leaves the zeros out";

PERMSPLIT.DenseRows := function(matrix, zero)
  PERMSPLIT.CheckEntries(Length(matrix.entries), matrix.width, PERMSPLIT.WithoutZeros);
  return ListN(matrix.columns, matrix.entries, function(columns, entries)
    local row;
    row := ListWithIdenticalEntries(matrix.width, zero);
    row{columns} := entries;
    return row;
  end);
end;

# A sparse `matrix` itself under the option `sparse`, and otherwise its rows.
PERMSPLIT.AsAsked := function(matrix, zero)
  if ValueOption("sparse") = true then
    return matrix;
  fi;
  return PERMSPLIT.DenseRows(matrix, zero);
end;

# Floats come as the rows of their parts.
PERMSPLIT.FloatRows := function(wire)
  local floats;
  floats := rows -> List(rows, row -> List(row, Float));
  if IsBound(wire.imaginary) then
    return rec(real := floats(wire.real), imaginary := floats(wire.imaginary));
  fi;
  return rec(real := floats(wire.real),
             imaginary := floats(NullMat(Length(wire.real), Length(wire.real[1]))));
end;

# A packed matrix lists its distinct values once, and then indices. It may leave out its zeros.
PERMSPLIT.Unpacked := function(packed)
  local values, rows;
  if IsBound(packed.real) then
    return PERMSPLIT.FloatRows(packed);
  fi;
  values := PERMSPLIT.Numbers(packed.values);
  rows := List(packed.entries, row -> values{row});
  if IsBound(packed.columns) then
    return PERMSPLIT.AsAsked(rec(columns := packed.columns, entries := rows, width := packed.width), 0);
  fi;
  return rows;
end;

PERMSPLIT.WireNumber := function(number)
  local coefficients;
  if IsRat(number) then
    return String(number);
  fi;
  coefficients := ExtRepOfObj(number);
  return rec(
    conductor := Length(coefficients),
    terms := List(PositionsProperty(coefficients, c -> c <> 0),
                  e -> [e - 1, String(coefficients[e])]));
end;

PERMSPLIT.IsNumbers := {list, length} ->
  IsDenseList(list) and Length(list) = length and ForAll(list, IsCyc);

PERMSPLIT.IsSquare := {matrix, size} -> IsDenseList(matrix) and Length(matrix) = size
  and ForAll(matrix, row -> PERMSPLIT.IsNumbers(row, size));

PERMSPLIT.WireNumbers := numbers -> List(numbers, PERMSPLIT.WireNumber);

PERMSPLIT.WireSparse := function(matrix)
  local values;
  matrix := PERMSPLIT.SparseRows(matrix);
  values := Concatenation(matrix.entries);
  if not ForAll(values, IsCyc) then
    ErrorNoReturn("the entries must be cyclotomics");
  fi;
  values := Set(values);
  return rec(values := PERMSPLIT.WireNumbers(values), columns := matrix.columns, width := matrix.width,
             entries := List(matrix.entries, row -> List(row, x -> PositionSorted(values, x))));
end;

# The real algebraic number that `extension` names, as an element of an extension of `base`.
# `fields` lists those made so far, and gets the new one. The two roots of a quadratic share a field.
PERMSPLIT.Root := function(fields, base, extension)
  local coefficients, polynomial, field;
  coefficients := PERMSPLIT.Numbers(extension.polynomial);
  polynomial := UnivariatePolynomial(base, coefficients, 1);
  for field in fields do
    if DefiningPolynomial(field) <> polynomial or LeftActingDomain(field) <> base then
      continue;
    elif DecimalRootOfExtension(field) = extension.root then
      return RootOfDefiningPolynomial(field);
    elif Length(coefficients) = 3 then
      return -coefficients[2] / coefficients[3] - RootOfDefiningPolynomial(field);
    fi;
  od;
  field := AlgebraicExtensionNC(base, polynomial, "t");
  SetDecimalRootOfExtension(field, extension.root);
  Add(fields, field);
  return RootOfDefiningPolynomial(field);
end;
