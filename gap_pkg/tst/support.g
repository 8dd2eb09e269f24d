# Seeded inputs, and comparisons with GAP's own answers. Each check returns true or false.

Seeded := RandomSource(IsMersenneTwister, 2018);

Draw := {length, letters} -> List([1 .. length], i -> Random(Seeded, letters));

RandomPerm := n -> Random(Seeded, SymmetricGroup(n));

# Groups on at most 14 points. Most of them fix some points, in the middle and at the end.
SampleGroups := function()
  local groups;
  groups := [
    Group(()), TrivialGroup(IsPermGroup), Group((2,3)), SymmetricGroup([5, 7, 11, 14]),
    AlternatingGroup([5, 7, 11, 14]), MathieuGroup(12), PGL(2, 11), DihedralGroup(IsPermGroup, 28),
    SylowSubgroup(SymmetricGroup(14), 2), WreathProduct(SymmetricGroup(3), SymmetricGroup(4)),
    DirectProduct(SymmetricGroup(5), AlternatingGroup(6))];
  Append(groups, List(groups, G -> Group(List([1, 2], i -> Random(Seeded, G))) ^ RandomPerm(14)));
  return groups;
end;

# The size is recomputed from the generators, since the one that was set is under test.
IsSameGroup := function(found, expected)
  local fresh;
  fresh := Group(GeneratorsOfGroup(found), ());
  return HasSize(found) and Size(found) = Size(expected) and fresh = expected;
end;

CheckSets := function(G, options)
  local s, t, g;
  s := Set(Draw(Random(Seeded, [0 .. 10]), [1 .. 16]));
  for t in [OnSets(s, Random(Seeded, G)), OnSets(s, RandomPerm(14))] do
    g := PyIsoSetTransporter(G, s, t, options);
    if (g = fail) <> (RepresentativeAction(G, s, t, OnSets) = fail)
        or (g <> fail and not (g in G and OnSets(s, g) = t)) then
      return false;
    fi;
  od;
  return IsSameGroup(PyIsoSetStabilizer(G, s, options), Stabilizer(G, s, OnSets));
end;

Classes := string -> List("abc", letter -> Positions(string, letter));

CheckStrings := function(G, options)
  local x, y, expected, g, coset;
  x := Draw(15, "aaabbc");
  expected := Stabilizer(G, Classes(x), OnTuplesSets);
  for y in [Permuted(x, Random(Seeded, G)), Permuted(x, RandomPerm(15))] do
    g := RepresentativeAction(G, Classes(x), Classes(y), OnTuplesSets);
    coset := PyIsoStringIsomorphisms(G, x, y, options);
    if (g = fail) <> (coset = fail)
        or (g <> fail and not (IsRightCoset(coset) and coset = RightCoset(expected, g)))
        or (g <> fail) <> (PyIsoCanonicalString(G, x).string = PyIsoCanonicalString(G, y).string)
        or not PyIsoCanonicalString(G, y).element in G then
      return false;
    fi;
  od;
  return IsSameGroup(PyIsoStringAutomorphisms(G, x, options), expected);
end;

OnGraphs := {graph, g} -> Permuted(List(graph, list -> SortedList(OnTuples(list, g))), g);

Canonical := graph -> OnGraphs(graph, PyIsoCanonicalLabelling(graph));

# A graph on n vertices with loops and parallel edges, as sorted adjacency lists.
RandomGraph := function(n, directed)
  local graph, edge;
  graph := List([1 .. n], v -> []);
  for edge in List([1 .. Random(Seeded, [0 .. n])], i -> Draw(2, [1 .. n])) do
    Add(graph[edge[1]], edge[2]);
    if not directed and edge[1] <> edge[2] then
      Add(graph[edge[2]], edge[1]);
    fi;
  od;
  return List(graph, SortedList);
end;

CheckGraphs := function(n, directed)
  local a, b, colours, all, g;
  a := RandomGraph(n, directed);
  colours := Draw(n, ["red", "red", 7]);
  all := Elements(SymmetricGroup(n));
  for b in [OnGraphs(a, RandomPerm(n)), RandomGraph(n, not directed)] do
    g := PyIsoIsomorphism(a, b);
    if (g <> fail) <> ForAny(all, h -> OnGraphs(a, h) = b) or (g <> fail and OnGraphs(a, g) <> b)
        or (g <> fail) <> (Canonical(a) = Canonical(b)) then
      return false;
    fi;
  od;
  return IsSameGroup(
    PyIsoAutomorphismGroup(a, colours),
    Group(Filtered(all, h -> OnGraphs(a, h) = a and Permuted(colours, h) = colours)));
end;
