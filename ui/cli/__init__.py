"""The command line. `verbs` is the frame, and each verb is the module of its name."""
