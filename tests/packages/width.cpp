#include <fastoracle.hpp>
#include <iostream>

int main() { std::cout << fo_vector_bits() << "\n"; }
