% Empty on purpose: set variables reach the solver as they are, even if a model includes this file.
% The standard one gives wrong answers for `diff` in MiniZinc 2.6.4, and for a reified `<=` in 2.10.
