BindGlobal("PYISO_JsonString", function(string)
  local text, char;
  text := "\"";
  for char in string do
    if IntChar(char) < 32 or char in "\"\\" then
      Append(text, "\\u00");
      Append(text, HexStringInt(256 + IntChar(char)){[2, 3]});
    else
      Add(text, char);
    fi;
  od;
  Add(text, '"');
  return text;
end);

DeclareGlobalName("PYISO_AppendJson");
BindGlobal("PYISO_AppendJson", function(text, value)
  local item, separator;
  separator := "";
  if IsSmallIntRep(value) then
    Append(text, STRING_INT(value));
  elif IsInt(value) then
    Append(text, Concatenation("{\"$hex\":\"", HexStringInt(value), "\"}"));
  elif IsIdenticalObj(value, fail) then
    Append(text, "null");
  elif IsBool(value) then
    Append(text, String(value));
  elif IsStringRep(value) or (IsString(value) and not IsEmpty(value)) then
    Append(text, PYISO_JsonString(value));
  elif IsDenseList(value) then
    Add(text, '[');
    for item in value do
      Append(text, separator);
      if IsSmallIntRep(item) then
        Append(text, STRING_INT(item));
      else
        PYISO_AppendJson(text, item);
      fi;
      separator := ",";
    od;
    Add(text, ']');
  elif IsRecord(value) then
    Add(text, '{');
    for item in RecNames(value) do
      Append(text, Concatenation(separator, PYISO_JsonString(item), ":"));
      PYISO_AppendJson(text, value.(item));
      separator := ",";
    od;
    Add(text, '}');
  else
    ErrorNoReturn("only integers, booleans, strings, dense lists and records can be sent");
  fi;
end);

InstallGlobalFunction(PYISO_Json, function(value)
  local text;
  text := "";
  PYISO_AppendJson(text, value);
  return text;
end);

InstallGlobalFunction(PYISO_Images, {perm, degree} -> OnTuples([1 .. degree], perm) - 1);

InstallGlobalFunction(PYISO_Perm, images -> PermList(images + 1));

BindGlobal("PYISO_GroupOfSize", function(generators, size)
  local group;
  group := GroupWithGenerators(generators, ());
  SetSize(group, size);
  return group;
end);

InstallGlobalFunction(PYISO_Group,
  data -> PYISO_GroupOfSize(List(data.generators, PYISO_Perm), data.order));

InstallGlobalFunction(PYISO_SparseGroup, function(data, points)
  return PYISO_GroupOfSize(
    List(data.generators, g -> MappingPermListList(points{g[1] + 1}, points{g[2] + 1})),
    data.order);
end);

InstallGlobalFunction(PYISO_Answer, function(name, arguments)
  local answer;
  # An answer must not depend on the calls before it.
  Reset(GlobalMersenneTwister, 1);
  Reset(GlobalRandomSource, 1);
  answer := PYISO_Json(CallFuncList(ValueGlobal(name), arguments));
  SetPrintFormattingStatus("*stdout*", false);
  Print("\n@pyiso answer ", answer);
end);
