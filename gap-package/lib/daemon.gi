# The one daemon of this GAP process: finding, starting and restarting it, and its open groups.
#
# A "remote" is an `input` for the daemon, in the form that its `method` takes. It is opened when it is first needed,
# and again in each later daemon. Every answer depends only on the generators and the request.

PERMSPLIT.Protocol := 1;
PERMSPLIT.CancelledCode := -32800;
PERMSPLIT.Starts := 0;

# The process and the pty of a saved workspace are gone, so they must not even be closed.
CallAndInstallPostRestore(function()
  PERMSPLIT.link := fail;
end);

# A record with either the daemon's `path` or the `problem`.
PERMSPLIT.FindDaemon := function()
  local isProgram, path, home, places;
  isProgram := file -> IsExecutableFile(file) = true and IsDirectoryPath(file) <> true;
  path := UserPreference("permsplit", "DaemonPath");
  if IsString(path) and not IsEmpty(path) then
    path := UserHomeExpand(path);
    if isProgram(path) then
      return rec(path := path);
    fi;
    return rec(problem := ["permsplit: the user preference DaemonPath is not a program:", path]);
  fi;
  home := Filename(Directory(GAPInfo.PackagesLoaded.permsplit[1]), "");
  places := Concatenation(
    [Directory(Concatenation(home, "bin/", GAPInfo.Architecture)),
     Directory(Concatenation(home, "bin"))],
    DirectoriesSystemPrograms());
  path := First(List(places, place -> Filename(place, "permsplit")), isProgram);
  if path <> fail then
    return rec(path := path);
  fi;
  return rec(problem := [
    "permsplit: the program permsplit, which does the work, was not found.",
    "Build it by `./configure && make` (this needs Rust's Cargo) in", home,
    "or put it on PATH, or name it by",
    "SetUserPreference(\"permsplit\", \"DaemonPath\", <path>);"]);
end;

PERMSPLIT.WarnIfNoDaemon := function()
  local found, line;
  found := PERMSPLIT.FindDaemon();
  if IsBound(found.problem) then
    for line in found.problem do
      Info(InfoWarning, 1, line);
    od;
  fi;
end;

# Only the IO package can fork GAP, and only it knows the process's id.
PERMSPLIT.ProcessId := function()
  if IsBoundGlobal("IO_getpid") then
    return ValueGlobal("IO_getpid")();
  fi;
  return fail;
end;

PERMSPLIT.IsInherited := link -> link.owner <> fail and link.owner <> PERMSPLIT.ProcessId();

InstallGlobalFunction(StopPermSplitDaemon, function()
  local link;
  link := PERMSPLIT.link;
  PERMSPLIT.link := fail;
  if link <> fail and not PERMSPLIT.IsInherited(link) then
    CloseStream(link.stream);
  fi;
end);

InstallAtExit(StopPermSplitDaemon);

PERMSPLIT.Start := function()
  local found, link, reply;
  StopPermSplitDaemon();
  found := PERMSPLIT.FindDaemon();
  if IsBound(found.problem) then
    ErrorNoReturn(JoinStringsWithSeparator(found.problem, "\n"));
  fi;
  Info(InfoPermSplit, 2, "starting ", found.path);
  # Ctrl-C reaches the daemon too, which then stops computing while GAP is in the break loop.
  link := PERMSPLIT.OpenLink(found.path, ["serve", "--cancel-on-sigint"]);
  PERMSPLIT.Starts := PERMSPLIT.Starts + 1;
  link.number := PERMSPLIT.Starts;
  link.owner := PERMSPLIT.ProcessId();
  link.path := found.path;
  link.remotes := WeakPointerObj([]);
  link.handles := [];
  PERMSPLIT.link := link;
  reply := PERMSPLIT.Exchange(link, "initialize", rec(), false);
  if not IsRecord(reply) or IsBound(reply.error) then
    return;
  elif not IsBound(reply.result) or reply.result.protocol <> PERMSPLIT.Protocol then
    StopPermSplitDaemon();
    ErrorNoReturn("permsplit: ", found.path, " does not speak protocol ", PERMSPLIT.Protocol);
  fi;
  link.info := reply.result;
end;

# The link to a daemon that is ready for a request.
PERMSPLIT.Link := function()
  local isReady, attempt;
  isReady := link -> link <> fail and IsBound(link.info) and not link.torn
                     and not PERMSPLIT.IsInherited(link) and not PERMSPLIT.IsDead(link);
  # A Ctrl-C can end a daemon in its first moment, so there is a second attempt.
  for attempt in [1, 2] do
    if not isReady(PERMSPLIT.link) then
      PERMSPLIT.Start();
    fi;
    if isReady(PERMSPLIT.link) then
      return PERMSPLIT.link;
    fi;
  od;
  StopPermSplitDaemon();
  ErrorNoReturn("permsplit: ", PERMSPLIT.FindDaemon().path, " ended without answering");
end;

InstallGlobalFunction(PermSplitDaemonInfo, function()
  local link;
  link := PERMSPLIT.Link();
  return rec(path := ShallowCopy(link.path), pid := link.info.pid,
             version := ShallowCopy(link.info.serverInfo.version),
             limits := ShallowCopy(link.info.limits));
end);

# GAP has no finalizers, so opening a group first closes those that have become garbage.
PERMSPLIT.Open := function(link, remote)
  local slot, reply;
  for slot in PositionsBound(link.handles) do
    if not IsBoundElmWPObj(link.remotes, slot) then
      PERMSPLIT.Send(link, rec(method := "group/close",
                               params := rec(handle := link.handles[slot])));
      Unbind(link.handles[slot]);
    fi;
  od;
  reply := PERMSPLIT.Exchange(link, remote.method, PERMSPLIT.Opening(remote), true);
  if IsRecord(reply) and IsBound(reply.result) then
    slot := First([1 .. Length(link.handles) + 1], i -> not IsBound(link.handles[i]));
    SetElmWPObj(link.remotes, slot, remote);
    link.handles[slot] := reply.result.handle;
    remote.handle := reply.result.handle;
    remote.daemon := link.number;
    return "opened";
  fi;
  return reply;
end;

# The daemon may be in another folder than the user, so it is given no relative path.
PERMSPLIT.WholePath := function(path)
  local folder;
  path := CopyToStringRep(UserHomeExpand(path));
  if StartsWith(path, "/") then
    return path;
  fi;
  # Not every GAP can name its own folder.
  folder := "";
  Process(Directory("."), "/bin/sh", InputTextNone(), OutputTextString(folder, true), ["-c", "pwd -P"]);
  return Concatenation(Chomp(folder), "/", path);
end;

# A result that rests on mere samples says so, once for each input.
PERMSPLIT.WarnIfInDoubt := function(remote, result)
  if IsRecord(result) and IsBound(result.proof) and result.proof = "probable"
     and not IsBound(result.error_bits) and (remote = fail or not IsBound(remote.warned)) then
    Info(InfoWarning, 1, "permsplit: this result has no guarantee, since its orbitals come from");
    Info(InfoWarning, 1, "random samples; the option prove := true proves them");
    if remote <> fail then
      remote.warned := true;
    fi;
  fi;
end;

# The result of a request about `remote`, or about no group if that is `fail`. It is repeated after
# an interruption, and once after the daemon's death.
PERMSPLIT.Call := function(remote, method, params)
  local deaths, link, reply;
  params := ShallowCopy(params);
  deaths := 0;
  while deaths < 2 do
    link := PERMSPLIT.Link();
    if remote = fail then
      reply := PERMSPLIT.Exchange(link, method, params, true);
    elif remote.daemon <> link.number then
      reply := PERMSPLIT.Open(link, remote);
    else
      params.handle := remote.handle;
      reply := PERMSPLIT.Exchange(link, method, params, true);
    fi;
    if reply = "died" then
      Info(InfoPermSplit, 1, "the daemon has died");
      link.torn := true;
      deaths := deaths + 1;
    elif IsRecord(reply) and IsBound(reply.result) then
      PERMSPLIT.WarnIfInDoubt(remote, reply.result);
      return reply.result;
    elif IsRecord(reply) and reply.error.code <> PERMSPLIT.CancelledCode then
      ErrorNoReturn("permsplit: ", reply.error.message);
    fi;
  od;
  ErrorNoReturn("permsplit: the daemon died twice during ", method, "; is there enough memory?");
end;

# `order` is a multiple of the order of the group, or `fail`.
PERMSPLIT.Remote := {method, input, order} ->
  rec(method := method, input := input, order := order, daemon := fail);

# Permutations stay GAP's own until they are sent, since their lists would take far more memory.
PERMSPLIT.Listed := function(generators, degree)
  if IsList(generators) and ForAll(generators, IsPerm) then
    return List(generators, g -> ListPerm(g, degree));
  fi;
  return generators;
end;

PERMSPLIT.Opening := function(remote)
  local params;
  params := ShallowCopy(remote.input);
  if IsBound(params.generators) then
    params.generators := PERMSPLIT.Listed(params.generators, params.degree);
  fi;
  if remote.order <> fail then
    params.known_order := String(remote.order);
  fi;
  return params;
end;

# A record with the components of both.
PERMSPLIT.Merged := function(left, right)
  local name;
  left := ShallowCopy(left);
  for name in RecNames(right) do
    left.(name) := right.(name);
  od;
  return left;
end;
