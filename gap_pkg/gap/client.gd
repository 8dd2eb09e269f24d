#! @Chapter Options and the Python process

#! @Section Options
#! @SectionLabel options
#! Every function takes a record of options as its last argument. They can also be given as
#! &GAP; options, after a colon.
#! <List>
#! <Mark><C>method</C></Mark>
#! <Item><C>"auto"</C> (the default and the fastest), <C>"luks"</C> for the recursion of Luks, or
#! <C>"gns"</C> for the steps of Grohe, Neuen and Schweitzer. All give the same answer.
#! Canonical strings and labellings are computed in one way, whatever the method.</Item>
#! <Mark><C>timeout</C></Mark>
#! <Item>A number of seconds, after which the call ends with an error.</Item>
#! <Mark><C>trace</C></Mark>
#! <Item><K>true</K> to print how often each rule of the recursion was applied, or a mutable
#! record that receives these counts.</Item>
#! </List>
#! @BeginExampleSession
#! gap> group := SylowSubgroup(SymmetricGroup(16), 2);;
#! gap> Size(PyIsoSetStabilizer(group, [1, 2, 3] : timeout := 60));
#! 2048
#! gap> counts := rec();;
#! gap> PyIsoSetStabilizer(group, [1, 2, 3], rec(method := "luks", trace := counts));;
#! gap> counts.luks > 0;
#! true
#! @EndExampleSession

#! @Section The Python process
#! The first call starts one Python process, which serves all later calls and ends with &GAP;.
#! An error in Python becomes a &GAP; error. An interrupt pauses the computation; <C>return;</C>
#! resumes it, and otherwise the next call starts a new process, as it does if the process died.
#!
#! The Python used is the one that the environment variable <C>PYISO_PYTHON</C> names, else the one
#! that <C>pyiso gap-install</C> recorded, else <C>python3</C> on the search path.

#! @Description
#! At level 1 the package reports each start of Python, and at level 2 each call with its time.
#! The default level is 0.
DeclareInfoClass("InfoPyIso");

# PYISO_Options(arguments, counts, usage): removes a final record of options from the optional
# arguments, checks that the number left is one of counts, and returns the options of the call.
DeclareGlobalFunction("PYISO_Options");

# PYISO_Call(operation, arguments, options): the value of an operation of the Python server.
DeclareGlobalFunction("PYISO_Call");

# PYISO_Stop(): ends the Python process, if there is one.
DeclareGlobalFunction("PYISO_Stop");

# PYISO_UserRoot(): the user's own GAP root, or fail; 'pyiso gap-install' asks for it.
DeclareGlobalFunction("PYISO_UserRoot");
