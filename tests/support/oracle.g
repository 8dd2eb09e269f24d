# GAP's own answers, for tests/support/gap.py. Points are 0-based and letters are integers.

LoadPackage("primgrp", false);
LoadPackage("transgrp", false);

OracleDescribe := {group, degree} -> rec(
  degree := degree, order := Size(group),
  generators := List(GeneratorsOfGroup(group), g -> PYISO_Images(g, degree)));

# Once GAP knows a group to be a natural giant, it takes stabilisers without a search.
OracleGroup := function(generators)
  local group;
  group := Group(List(generators, PYISO_Perm), ());
  if IsNaturalSymmetricGroup(group) or IsNaturalAlternatingGroup(group) then
    Size(group);
  fi;
  return group;
end;

OracleNamed := function(code)
  local group;
  group := EvalString(code);
  return OracleDescribe(group, LargestMovedPoint(group));
end;

OracleTransitive := degree ->
  List([1 .. NrTransitiveGroups(degree)], i -> OracleDescribe(TransitiveGroup(degree, i), degree));

OraclePrimitive := degree ->
  List([1 .. NrPrimitiveGroups(degree)], i -> OracleDescribe(PrimitiveGroup(degree, i), degree));

OracleOrder := generators -> Size(OracleGroup(generators));

OracleStabilizer := function(generators, string)
  local group, letter;
  group := OracleGroup(generators);
  for letter in Set(string) do
    group := Stabilizer(group, Positions(string, letter), OnSets);
  od;
  return OracleDescribe(group, Length(string));
end;

OracleTransporter := function(generators, x, y)
  local group, element, letter, step;
  if SortedList(x) <> SortedList(y) then
    return fail;
  fi;
  group := OracleGroup(generators);
  element := ();
  for letter in Set(x) do
    step := RepresentativeAction(
      group, OnSets(Positions(x, letter), element), Positions(y, letter), OnSets);
    if step = fail then
      return fail;
    fi;
    element := element * step;
    group := Stabilizer(group, Positions(y, letter), OnSets);
  od;
  return PYISO_Images(element, Length(x));
end;
