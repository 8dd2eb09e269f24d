# Python sees only the points that the group moves, renumbered from 0.
BindGlobal("PYISO_Action", function(G)
  local points, renumber;
  if not IsPermGroup(G) then
    ErrorNoReturn("pyiso: <G> must be a permutation group");
  fi;
  points := MovedPoints(G);
  renumber := MappingPermListList(points, [1 .. Length(points)]);
  return rec(
    group := G, points := points, restore := renumber ^ -1,
    generators := List(GeneratorsOfGroup(G), g -> PYISO_Images(g ^ renumber, Length(points))));
end);

BindGlobal("PYISO_Element", {action, images} -> PYISO_Perm(images) ^ action.restore);

BindGlobal("PYISO_Subgroup", function(action, data)
  local group;
  group := PYISO_SparseGroup(data, action.points);
  SetParent(group, action.group);
  return group;
end);

BindGlobal("PYISO_CheckString", function(action, string, name)
  if not IsDenseList(string) then
    ErrorNoReturn("pyiso: <", name, "> must be a dense list");
  elif Length(string) < LargestMovedPoint(action.group) then
    ErrorNoReturn("pyiso: <", name, "> has length ", Length(string),
                  ", but <G> moves the point ", LargestMovedPoint(action.group));
  fi;
end);

BindGlobal("PYISO_CheckedSet", function(set, name)
  if not IsDenseList(set) or not ForAll(set, IsPosInt) then
    ErrorNoReturn("pyiso: <", name, "> must be a set of positive integers");
  fi;
  return Set(set);
end);

BindGlobal("PYISO_Indicator", {action, set} -> List(action.points, point -> point in set));

# OnSets is accepted so that a call of Stabilizer needs no change but the name.
BindGlobal("PYISO_SetOptions", function(arguments, usage)
  if not IsEmpty(arguments) and IsIdenticalObj(arguments[1], OnSets) then
    Remove(arguments, 1);
  fi;
  return PYISO_Options(arguments, [0], usage);
end);

InstallGlobalFunction(PyIsoSetStabilizer, function(G, set, rest...)
  local options, action, string;
  options := PYISO_SetOptions(rest, "PyIsoSetStabilizer(<G>, <set>[, OnSets][, <options>])");
  action := PYISO_Action(G);
  string := PYISO_Indicator(action, PYISO_CheckedSet(set, "set"));
  return PYISO_Subgroup(
    action, PYISO_Call("string_automorphisms", [action.generators, string], options));
end);

InstallGlobalFunction(PyIsoSetTransporter, function(G, s, t, rest...)
  local options, action, images;
  options := PYISO_SetOptions(rest, "PyIsoSetTransporter(<G>, <s>, <t>[, OnSets][, <options>])");
  action := PYISO_Action(G);
  s := PYISO_CheckedSet(s, "s");
  t := PYISO_CheckedSet(t, "t");
  if Difference(s, action.points) <> Difference(t, action.points) then
    return fail;
  fi;
  images := PYISO_Call(
    "string_transporter",
    [action.generators, PYISO_Indicator(action, s), PYISO_Indicator(action, t)], options);
  if images = fail then
    return fail;
  fi;
  return PYISO_Element(action, images);
end);

InstallGlobalFunction(PyIsoStringAutomorphisms, function(G, x, rest...)
  local options, action, string;
  options := PYISO_Options(rest, [0], "PyIsoStringAutomorphisms(<G>, <x>[, <options>])");
  action := PYISO_Action(G);
  PYISO_CheckString(action, x, "x");
  string := PYISO_Numbers(x{action.points});
  return PYISO_Subgroup(
    action, PYISO_Call("string_automorphisms", [action.generators, string], options));
end);

InstallGlobalFunction(PyIsoStringIsomorphisms, function(G, x, y, rest...)
  local options, action, strings, fixed, coset;
  options := PYISO_Options(rest, [0], "PyIsoStringIsomorphisms(<G>, <x>, <y>[, <options>])");
  action := PYISO_Action(G);
  PYISO_CheckString(action, x, "x");
  PYISO_CheckString(action, y, "y");
  if Length(x) <> Length(y) then
    ErrorNoReturn("pyiso: <x> and <y> must have the same length");
  fi;
  strings := PYISO_JointNumbers(x, y);
  fixed := Difference([1 .. Length(x)], action.points);
  if strings[1]{fixed} <> strings[2]{fixed} then
    return fail;
  fi;
  coset := PYISO_Call(
    "string_isomorphisms",
    [action.generators, strings[1]{action.points}, strings[2]{action.points}], options);
  if coset = fail then
    return fail;
  fi;
  return RightCoset(PYISO_Subgroup(action, coset.group), PYISO_Element(action, coset.element));
end);

InstallGlobalFunction(PyIsoCanonicalString, function(G, x, rest...)
  local options, action, element;
  options := PYISO_Options(rest, [0], "PyIsoCanonicalString(<G>, <x>[, <options>])");
  action := PYISO_Action(G);
  PYISO_CheckString(action, x, "x");
  element := PYISO_Element(
    action,
    PYISO_Call("canonical_string", [action.generators, PYISO_Ranks(x{action.points})], options));
  return rec(string := Permuted(x, element), element := element);
end);
