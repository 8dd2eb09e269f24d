InstallGlobalFunction(PYISO_Ranks, function(letters)
  local sorted;
  sorted := Set(letters);
  return List([1 .. Length(letters)], i -> PositionSorted(sorted, letters[i]));
end);

# The objects that < compares with each other, whatever their families.
DeclareGlobalName("PYISO_IsSortable");
BindGlobal("PYISO_IsSortable", function(letter)
  return IsCyc(letter) or IsChar(letter) or IsBool(letter) or IsPerm(letter)
    or IsStringRep(letter) or IsRangeRep(letter)
    or (IsPlistRep(letter) and ForAll(letter, PYISO_IsSortable));
end);

# GAP refuses to compare a float with anything else, even inside a list or a record.
DeclareGlobalName("PYISO_AreEqual");
BindGlobal("PYISO_AreEqual", function(a, b)
  if IsList(a) and IsList(b) and IsDenseList(a) and IsDenseList(b) then
    return Length(a) = Length(b) and ForAll([1 .. Length(a)], i -> PYISO_AreEqual(a[i], b[i]));
  elif IsRecord(a) and IsRecord(b) then
    return Set(RecNames(a)) = Set(RecNames(b))
      and ForAll(RecNames(a), name -> PYISO_AreEqual(a.(name), b.(name)));
  fi;
  return IsIdenticalObj(a, b) or (IsFloat(a) = IsFloat(b) and a = b);
end);

InstallGlobalFunction(PYISO_Numbers, function(letters)
  local seen;
  if ForAll(letters, PYISO_IsSortable)
      or ForAll(letters, letter -> IsFloat(letter) and not IsNaN(letter))
      or (IsHomogeneousList(letters) and not IsFloat(letters[1]) and not IsList(letters[1])
          and CanEasilySortElements(letters[1])) then
    return PYISO_Ranks(letters);
  fi;
  seen := [];
  return List([1 .. Length(letters)], function(i)
    local number;
    number := PositionProperty(seen, other -> PYISO_AreEqual(other, letters[i]));
    if number = fail then
      Add(seen, letters[i]);
      number := Length(seen);
    fi;
    return number;
  end);
end);

InstallGlobalFunction(PYISO_JointNumbers, function(x, y)
  local numbers;
  numbers := PYISO_Numbers(Concatenation(PlainListCopy(x), PlainListCopy(y)));
  return [numbers{[1 .. Length(x)]}, numbers{[Length(x) + 1 .. Length(numbers)]}];
end);
