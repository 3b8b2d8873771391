function mpc = three
%{
A block of comment.
%}
mpc.version = '2';
mpc.bus = [ % number, type
	1	3	0;
	2	1	0; 3, 1, 0
	4	4	135/sqrt(3);
];
mpc.branch = [
	1	2	0.01	0.05	0	90	0	0	0	0	1;
	2	1	0	-0.1	0	90	0	0	0	0	1;
	2	3	0.01	0.2	0 ...
	90	0	0	0	0	1;
	3	4	0.01	0.05	0	90	0	0	0	0	0;
];
mpc.dcline = [1 3 1];
mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
