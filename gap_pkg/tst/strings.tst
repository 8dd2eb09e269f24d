gap> START_TEST("strings.tst");
gap> ReadPackage("pyiso", "tst/support.g");;

# GAP's own answers, with every method
gap> Filtered(SampleGroups(), G -> not ForAll([1 .. 3], i -> CheckSets(G, rec())));
[  ]
gap> Filtered(SampleGroups(), G -> not ForAll([1 .. 3], i -> CheckStrings(G, rec())));
[  ]
gap> Filtered(SampleGroups(), G -> not CheckStrings(G, rec(method := "luks")));
[  ]
gap> Filtered(SampleGroups(), G -> not CheckSets(G, rec(method := "gns")));
[  ]

# Groups that do not act on 1..n
gap> G := AlternatingGroup([5, 7, 11, 15]);;
gap> g := PyIsoSetTransporter(G, [7, 11], [5, 15], OnSets);;
gap> g in G and OnSets([7, 11], g) = [5, 15];
true
gap> H := PyIsoSetStabilizer(SymmetricGroup([1, 1000, 100000]), [100000, 1, 10^30]);;
gap> Elements(H) = [(), (1,100000)];
true
gap> IsIdenticalObj(Parent(PyIsoSetStabilizer(G, [5])), G);
true

# The empty string, and an order past the small integers
gap> Elements(PyIsoStringIsomorphisms(Group(()), [], ""));
[ () ]
gap> Size(PyIsoSetStabilizer(SymmetricGroup(60), [1 .. 30])) = Factorial(30)^2;
true

# Letters are any objects, even those that < or = cannot compare
gap> x := [1, 1.0, "1", '1', [1], [1.0], (1,2), Z(2), rec(a := 1), Group((1,2)), Size, fail];;
gap> y := ShallowCopy(x);;
gap> y[10] := SymmetricGroup(2);;
gap> Size(PyIsoStringAutomorphisms(SymmetricGroup(24), Concatenation(x, y))) = 2^12;
true
gap> Representative(PyIsoStringIsomorphisms(SymmetricGroup(12), x, Permuted(y, (1,5,11))));
(1,5,11)
gap> List([[0.5, 1.5, 0.5], [true, false, true], [Z(3), Z(9), Z(3)], [1 .. 3], [[], "", [1]]],
>         x -> Size(PyIsoStringAutomorphisms(SymmetricGroup(3), x)));
[ 2, 2, 2, 1, 2 ]
gap> Size(PyIsoStringAutomorphisms(SymmetricGroup(2), ["\"); QUIT; #", "\n"]));
1

#
gap> STOP_TEST("strings.tst");
