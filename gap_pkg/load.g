# Loads the copy of the package that this file lies in, wherever that is, unless the user's
# settings have loaded another.
if not IsPackageLoaded("pyiso") then
  SetPackagePath("pyiso", INPUT_FILENAME(){[1 .. Length(INPUT_FILENAME()) - Length("load.g")]});
  LoadPackage("pyiso", false);
fi;
