Console.WriteLine(FastOracle.Oracle.VectorBits);
