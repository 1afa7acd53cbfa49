"""From what people have, such as drawings and dense strokes, to the Hermite data they mean."""
