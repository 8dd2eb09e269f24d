# Loads the copy of the package that this file lies in, wherever that is, unless the user's
# settings have loaded another.
if not IsPackageLoaded("pyiso") then
  SetPackagePath("pyiso", INPUT_FILENAME(){[1 .. Length(INPUT_FILENAME()) - Length("load.g")]});
  LoadPackage("pyiso", false);
fi;

# The bundled GAP comes without its own manuals, and their absence breaks every search for help.
Perform(ShallowCopy(HELP_KNOWN_BOOKS[2]), function(book)
  if IsString(book[3]) and DirectoriesLibrary(book[3]) = fail then
    HELP_REMOVE_BOOK(book[1]);
  fi;
end);
