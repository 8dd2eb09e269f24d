ReadPackage("pyiso", "gap/wire.gi");
ReadPackage("pyiso", "gap/structure.gi");
