# Loads the copy of the package that this file lies in, wherever that is.
CallFuncList(function(file)
  SetPackagePath("pyiso", file{[1 .. Length(file) - Length("load.g")]});
  LoadPackage("pyiso", false);
end, [INPUT_FILENAME()]);
