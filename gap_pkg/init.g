ReadPackage("pyiso", "gap/wire.gd");
ReadPackage("pyiso", "gap/structure.gd");
