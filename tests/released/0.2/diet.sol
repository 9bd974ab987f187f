oats 4.0
chicken 0.0
eggs 0.0
milk 4.5
pie 2.0
beans 0.0
