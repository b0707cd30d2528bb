/* The command lives in a shared library, so that the loader can pick the build with the widest vectors. */
int fastoracle_main(int argc, char **argv);

int main(int argc, char **argv) { return fastoracle_main(argc, argv); }
