# The other end of this conversation is described in pyiso/cli/gap_server.py.

BindGlobal("PYISO_Server", rec());

BindGlobal("PYISO_InstallAdvice", Concatenation(
  "Install pyiso with 'pip install .' in its source folder, then run 'pyiso gap-install' ",
  "or set the environment variable PYISO_PYTHON to the Python that has it"));

# The file in which 'pyiso gap-install' records its Python, or fail.
BindGlobal("PYISO_RecordFile",
  Filename(DirectoriesPackageLibrary("pyiso", ""), "installed-by-pyiso"));

BindGlobal("PYISO_Python", function()
  local name, path;
  if IsBound(GAPInfo.SystemEnvironment.PYISO_PYTHON)
      and GAPInfo.SystemEnvironment.PYISO_PYTHON <> "" then
    name := GAPInfo.SystemEnvironment.PYISO_PYTHON;
  elif PYISO_RecordFile <> fail then
    name := Chomp(StringFile(PYISO_RecordFile));
  else
    name := "python3";
  fi;
  path := name;
  if not '/' in name then
    path := Filename(DirectoriesSystemPrograms(), name);
  fi;
  if path = fail or IsExecutableFile(path) <> true or IsDirectoryPath(path) = true then
    ErrorNoReturn("pyiso: there is no Python at ", name, ". ", PYISO_InstallAdvice);
  fi;
  return path;
end);

# Only the IO package can fork GAP, and only it can tell a fork from its parent.
BindGlobal("PYISO_ProcessId", function()
  if IsBoundGlobal("IO_getpid") then
    return ValueGlobal("IO_getpid")();
  fi;
  return fail;
end);

InstallGlobalFunction(PYISO_Stop, function()
  local stream;
  if IsBound(PYISO_Server.stream) then
    stream := PYISO_Server.stream;
    Unbind(PYISO_Server.stream);
    if PYISO_Server.owner in [fail, PYISO_ProcessId()] then
      CloseStream(stream);
    fi;
  fi;
end);

# A saved workspace does not hold the process.
CallAndInstallPostRestore(function()
  Unbind(PYISO_Server.stream);
end);

# Returns the next line, or fail if the process is gone.
BindGlobal("PYISO_Receive", function(stream)
  local reply, chunk;
  reply := "";
  while IsEmpty(reply) or Last(reply) <> '\n' do
    if IsClosedStream(stream) then
      return fail;
    fi;
    chunk := ReadAll(stream);
    if chunk = fail then
      return fail;
    fi;
    Append(reply, chunk);
    if reply = "\n" then
      # Python asks whether to go on. Between such questions GAP can take an interrupt.
      reply := "";
      if IsClosedStream(stream) or WriteAll(stream, "\n") = fail then
        return fail;
      fi;
    fi;
  od;
  Remove(reply);
  return reply;
end);

BindGlobal("PYISO_Exchange", function(stream, line)
  if WriteAll(stream, Concatenation(line, "\n")) = fail then
    return fail;
  fi;
  return PYISO_Receive(stream);
end);

BindGlobal("PYISO_Greeting", "pyiso protocol 1");

BindGlobal("PYISO_Start", function()
  local python, stream, reply;
  PYISO_Stop();
  python := PYISO_Python();
  Info(InfoPyIso, 1, "starting ", python);
  stream := InputOutputLocalProcess(
    DirectoryCurrent(), python, ["-P", "-m", "pyiso.cli.gap_server"]);
  if stream = fail then
    ErrorNoReturn("pyiso: ", python, " could not be started. ", PYISO_InstallAdvice);
  fi;
  PYISO_Server.busy := true;
  PYISO_Server.owner := PYISO_ProcessId();
  PYISO_Server.stream := stream;
  reply := PYISO_Exchange(stream, "hello");
  # Start-up scripts of Python may have printed lines of their own.
  while reply <> fail and PositionSublist(reply, "pyiso protocol") = fail do
    reply := PYISO_Receive(stream);
  od;
  if reply = fail then
    PYISO_Stop();
    ErrorNoReturn("pyiso: ", python, " cannot run pyiso. ", PYISO_InstallAdvice);
  elif not EndsWith(reply, PYISO_Greeting) then
    PYISO_Stop();
    ErrorNoReturn("pyiso: this package does not match the pyiso of ", python,
                  ". Run 'pyiso gap-install' again");
  fi;
end);

# Returns the stream to a live process that waits for a request, and marks it as busy.
BindGlobal("PYISO_Acquire", function()
  if IsBound(PYISO_Server.stream) and not PYISO_Server.busy
      and PYISO_Server.owner = PYISO_ProcessId() and not IsEndOfStream(PYISO_Server.stream) then
    PYISO_Server.busy := true;
    if PYISO_Exchange(PYISO_Server.stream, "hello") = PYISO_Greeting then
      return PYISO_Server.stream;
    fi;
  fi;
  PYISO_Start();
  return PYISO_Server.stream;
end);

BindGlobal("PYISO_Milliseconds", function(seconds)
  if seconds = fail or IsInfinity(seconds) then
    return fail;
  elif IsFloat(seconds) and IsFinite(seconds) then
    seconds := Rat(seconds);
  fi;
  if not IsRat(seconds) or seconds < 0 then
    ErrorNoReturn("pyiso: the option timeout must be a number of seconds, 0 or more");
  fi;
  return Minimum(Int(1000 * seconds), 10^15);
end);

InstallGlobalFunction(PYISO_Options, function(arguments, counts, usage)
  local options, given, name;
  options := rec(
    method := ValueOption("method"), timeout := ValueOption("timeout"),
    trace := ValueOption("trace"));
  if not IsEmpty(arguments) and IsRecord(Last(arguments)) then
    given := Remove(arguments);
    for name in RecNames(given) do
      if not IsBound(options.(name)) then
        ErrorNoReturn("pyiso: the options are method, timeout and trace, not ", name);
      fi;
      options.(name) := given.(name);
    od;
  fi;
  if not Length(arguments) in counts then
    ErrorNoReturn("pyiso: usage: ", usage);
  elif not (IsBool(options.method) or IsString(options.method))
      or not options.method in [fail, "auto", "luks", "gns"] then
    ErrorNoReturn("pyiso: the option method must be \"auto\", \"luks\" or \"gns\"");
  elif not (IsBool(options.trace) or (IsRecord(options.trace) and IsMutable(options.trace))) then
    ErrorNoReturn("pyiso: the option trace must be true, false or a mutable record");
  fi;
  options.timeout := PYISO_Milliseconds(options.timeout);
  return options;
end);

BindGlobal("PYISO_ReportSteps", function(trace, counts)
  local rule;
  for rule in SortedList(RecNames(counts)) do
    if IsRecord(trace) then
      trace.(rule) := counts.(rule);
    else
      Print("#I  ", rule, ": ", counts.(rule), "\n");
    fi;
  od;
end);

InstallGlobalFunction(PYISO_Call, function(operation, arguments, options)
  local request, stream, started, reply;
  request := PYISO_Json(rec(
    operation := operation, arguments := arguments, method := options.method,
    milliseconds := options.timeout, trace := IsRecord(options.trace) or options.trace = true));
  stream := PYISO_Acquire();
  started := NanosecondsSinceEpoch();
  reply := PYISO_Exchange(stream, request);
  if reply = fail then
    ErrorNoReturn("pyiso: the Python process ended during the call; the next call starts another");
  fi;
  PYISO_Server.busy := false;
  Info(InfoPyIso, 2, operation, ": ", QuoInt(NanosecondsSinceEpoch() - started, 10^6), " ms");
  reply := EvalString(reply);
  if IsBound(reply.error) then
    ErrorNoReturn("pyiso: ", reply.error);
  fi;
  PYISO_ReportSteps(options.trace, reply.counts);
  return reply.value;
end);

InstallGlobalFunction(PYISO_UserRoot, function()
  if IsBound(GAPInfo.UserGapRoot) then
    return GAPInfo.UserGapRoot;
  fi;
  return fail;
end);
