# GAP's side of test_operations.py. Each answer is printed as a list of matrices of [real, imaginary].

BreakOnError := false;;
SetPrintFormattingStatus("*stdout*", false);

Parts := function(x)
  local coefficients;
  if IsFloat(x) then
    return [x, 0];
  fi;
  coefficients := CoeffsCyc(x, Conductor(x));
  return List([Cos, Sin], wave -> Sum([1 .. Length(coefficients)],
    e -> Float(coefficients[e]) * wave(8 * Atan(1.) * (e - 1) / Length(coefficients))));
end;;

Entries := function(x)
  if IsCentralizerElement(x) then
    return Entries([OrbitalCoefficients(x)]);
  elif IsUnivariatePolynomial(x) then
    return Entries([CoefficientsOfUnivariatePolynomial(x)]);
  elif IsRecord(x) then
    return ListN(x.real, x.imaginary, {real, imaginary} -> ListN(real, imaginary, {a, b} -> [a, b]));
  fi;
  return List(x, row -> List(row, Parts));
end;;

Shapes := constituents -> [List(constituents, c -> [c.dimension, c.multiplicity])];;

Say := function(answer)
  if IsString(answer) then
    Print("Answer \"", answer, "\"\n");
  else
    Print("Answer ", List(answer, Entries), "\n");
  fi;
end;;
