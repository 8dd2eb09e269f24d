# The GAP side of the benchmark: set stabilisers and transporters, from generators alone.

BENCH := rec();

BindGlobal("BENCH_Version", function(solver)
  if solver = "gap" then
    return GAPInfo.Version;
  elif LoadPackage(solver, false : OnlyNeeded) = fail then
    return fail;
  fi;
  return InstalledPackageVersion(solver);
end);

# Returns the solver's function of a group and a set. A package's names exist only once it is loaded.
BindGlobal("BENCH_Stabilizer", function(solver)
  if solver = "ferret" then
    LoadPackage("ferret", false : OnlyNeeded);
    return {group, set} -> ValueGlobal("Solve")(
      [ValueGlobal("ConInGroup")(group), ValueGlobal("ConStabilize")(set, OnSets)]);
  elif solver = "pyiso-in-gap" then
    return ValueGlobal("PyIsoSetStabilizer");
  fi;
  return {group, set} -> Stabilizer(group, set, OnSets);
end);

# The generators are 0-based image lists, and each set is a string of 0s and 1s.
# A first small call keeps start-up out of the timed one.
BindGlobal("BENCH_Prepare", function(solver, generators, source, target)
  BENCH.generators := List(generators, images -> PermList(images + 1));
  BENCH.source := Positions(source, 1);
  BENCH.target := Positions(target, 1);
  BENCH.stabilizer := BENCH_Stabilizer(solver);
  return Size(BENCH.stabilizer(DihedralGroup(IsPermGroup, 8), [1, 2]));
end);

BindGlobal("BENCH_StabilizerSize",
  {} -> Size(BENCH.stabilizer(Group(BENCH.generators), BENCH.source)));

BindGlobal("BENCH_RepeatStabilizer",
  count -> Last(List([1 .. count], call -> BENCH_StabilizerSize())));

BindGlobal("BENCH_HasTransporter",
  {} -> RepresentativeAction(Group(BENCH.generators), BENCH.source, BENCH.target, OnSets) <> fail);
